// expect: assertion
#include <assert.h>
#include <stdlib.h>
int main(void) { unsigned s = 1; int r = rand_r(&s) % 2; assert(s == 1); return r; }
