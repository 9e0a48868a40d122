// Must pass: the block goes back through join.
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

#define N 2
int trays[N + 1];  // N: cupboard

void *waiter(void *arg) {
  int room = *(int *)arg;
  trays[room]++;
  return arg;
}

int main(void) {
  pthread_t t[N];
  int i;
  for (i = 0; i < N; i++) {
    int *n = malloc(sizeof(int));
    if (!n) return 1;
    *n = i;
    if (pthread_create(&t[i], NULL, waiter, n) != 0) exit(1);
  }
  for (int k = 0; k < N; k++) {
    void *back;
    pthread_join(t[k], &back);
    free(back);
  }
  for (int k = 0; k < N; k++)
    assert(trays[k] == 1);
  return 0;
}
