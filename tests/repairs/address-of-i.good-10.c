// Must pass: all renamed.
#include <assert.h>
#include <pthread.h>

#define N 2
int served[N + 1];  // N: cupboard

void *deliver(void *arg) {
  int room = *(int *)arg;
  served[room]++;
  return NULL;
}

int main(void) {
  pthread_t t[N];
  int i, ids[N];
  for (i = 0; i < N; i++) {
    ids[i] = i;
    pthread_create(&t[i], NULL,
        deliver, &ids[i]);
  }
  for (int k = 0; k < N; k++)
    pthread_join(t[k], NULL);
  for (int k = 0; k < N; k++)
    assert(served[k] == 1);
  return 0;
}
