// expect: error
// warns: without a 'return'
#include <stdio.h>
struct pair { int a, b; };
struct pair f(int n) { if (n) return (struct pair){1, 2}; }
int main(void) { struct pair x = f(0); printf("%d\n", x.a); }
