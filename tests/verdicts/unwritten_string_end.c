// expect: error
#include <stdio.h>
#include <string.h>

int main(void) {
    char name[8];
    memcpy(name, "abc", 3);
    puts(name);
}
