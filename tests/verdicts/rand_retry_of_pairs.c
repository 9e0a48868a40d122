// expect: none
// Each value of each draw is not enough: every pair comes up at last.
#include <stdlib.h>

int main(void) {
    int a, b;
    do a = rand() % 2, b = rand() % 2; while (!(a == 1 && b == 0));
}
