// expect: error
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    int *counts = realloc(calloc(1, sizeof(int)), 2 * sizeof(int));
    printf("%d\n", counts[0]);
    printf("%d\n", counts[1]);
}
