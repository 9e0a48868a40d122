// expect: starvation
#include <assert.h>
#include <pthread.h>

#define N 5
#define SIZE 4

pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t nonfull = PTHREAD_COND_INITIALIZER, nonempty = PTHREAD_COND_INITIALIZER;
int count;

void *produce(void *unused) {
    while (1) {
        pthread_mutex_lock(&m);
        while (count == SIZE) pthread_cond_wait(&nonfull, &m);
        count++;
        assert(count <= SIZE);
        pthread_cond_signal(&nonempty);
        pthread_mutex_unlock(&m);
    }
}

void *consume(void *unused) {
    while (1) {
        pthread_mutex_lock(&m);
        while (count == 0) pthread_cond_wait(&nonempty, &m);
        count--;
        assert(count >= 0);
        pthread_cond_signal(&nonfull);
        pthread_mutex_unlock(&m);
    }
}

int main(void) {
    pthread_t produce_threads[N], consume_threads[N];
    for (int i = 0; i < N; i++) pthread_create(&produce_threads[i], NULL, produce, NULL);
    for (int i = 0; i < N; i++) pthread_create(&consume_threads[i], NULL, consume, NULL);
    for (int i = 0; i < N; i++) pthread_join(produce_threads[i], NULL);
    for (int i = 0; i < N; i++) pthread_join(consume_threads[i], NULL);
}
