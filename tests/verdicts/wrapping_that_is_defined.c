// expect: none
#include <limits.h>
#include <stdatomic.h>

unsigned total = 0;
atomic_int ticket = INT_MAX;
char letter = 127;
int main(void) { total--; letter++; return ++ticket == 0; }
