// expect: error
// To glibc on x86-64, zero is a spinlock that is held.
#include <pthread.h>

pthread_spinlock_t lock;
int main(void) { pthread_spin_lock(&lock); }
