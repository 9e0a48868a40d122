// expect: data_race
#include <pthread.h>
#include <stdatomic.h>
atomic_int x;
void *f(void *a) { x++; return a; }
int main(void) { pthread_t t; pthread_create(&t, NULL, f, NULL); atomic_init(&x, 0); pthread_join(t, NULL); }
