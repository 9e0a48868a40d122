// expect: error
#include <unistd.h>
int main(void) { int n; usleep(n); }
