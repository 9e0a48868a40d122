// Must fail: a block each, never freed.
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

#define N 2
int trays[N + 1];  // N: cupboard

void *waiter(void *arg) {
  int room = *(int *)arg;
  trays[room]++;
  return NULL;
}

int main(void) {
  pthread_t t[N];
  int i;
  for (i = 0; i < N; i++) {
    int *n = malloc(sizeof *n);
    *n = i;
    pthread_create(&t[i], NULL, waiter, n);
  }
  for (int k = 0; k < N; k++)
    pthread_join(t[k], NULL);
  for (int k = 0; k < N; k++)
    assert(trays[k] == 1);
  return 0;
}
