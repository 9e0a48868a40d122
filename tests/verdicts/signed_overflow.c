// expect: none
// warns: this can overflow its signed type
#include <limits.h>

int total = INT_MAX;
int main(void) { total++; }
