// expect: error
#include <limits.h>

int lowest = INT_MIN, divisor = -1;
int main(void) { return lowest % divisor; }
