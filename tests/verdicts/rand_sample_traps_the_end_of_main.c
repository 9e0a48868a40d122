// expect: none
// incomplete: main has only its end left, but a real run gets there, and divides by zero.
#include <stdlib.h>

int main(void) {
    int drawn;
    // No value that is tried is 42.
    do drawn = rand() % 100; while (drawn != 42);
    return 84 / (drawn - 42);
}
