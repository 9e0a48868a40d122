// One writer and many readers of one atomic.
// expect: none
#include <pthread.h>
#include <stdatomic.h>
#define N 13
atomic_int x;
void *write_it(void *unused) {
    x = 42;
    return NULL;
}
void *read_it(void *unused) {
    int seen = x;
    return (void *)(long)seen;
}
int main(void) {
    pthread_t writer, readers[N];
    pthread_create(&writer, NULL, write_it, NULL);
    for (int i = 0; i < N; i++) pthread_create(&readers[i], NULL, read_it, NULL);
    pthread_join(writer, NULL);
    for (int i = 0; i < N; i++) pthread_join(readers[i], NULL);
}
