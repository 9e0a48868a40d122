// expect: data_race
#include <pthread.h>
pthread_mutex_t m;
void *f(void *a) { pthread_mutex_init(&m, NULL); return a; }
int main(void) { pthread_t t; pthread_create(&t, NULL, f, NULL); f(NULL); pthread_join(t, NULL); }
