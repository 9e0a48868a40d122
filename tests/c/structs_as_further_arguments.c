// expect: none
// output: "4 z 5 2.5 | 1 | 3\n"
#include <stdarg.h>
#include <stdio.h>

struct large { long a, b, c; };
struct small { char letters[3]; };

static void show(int unused, ...) {
    va_list rest;
    va_start(rest, unused);
    struct large large = va_arg(rest, struct large);
    struct small small = va_arg(rest, struct small);
    int number = va_arg(rest, int);
    printf("%ld %c %d %g", large.a + large.c, small.letters[2], number, va_arg(rest, double));
    va_end(rest);
}

static int first(int value, ...) { return value; }

int sum(a, b);
int sum(a, b) { return a + b; }

int main(void) {
    struct large large = {1, 2, 3};
    show(0, large, (struct small){"xyz"}, 5, 2.5);
    printf(" | %d | %d\n", first(1, large), sum(1, 2));
}
