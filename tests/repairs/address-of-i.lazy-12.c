// Must fail: the tray is set, not added.
#include <assert.h>
#include <pthread.h>

#define N 2
int trays[N + 1];  // N: cupboard

void *waiter(void *arg) {
  int room = *(int *)arg;
  trays[room] = 1;
  return NULL;
}

int main(void) {
  pthread_t t[N];
  int i, rooms[N];
  for (i = 0; i < N; i++) {
    rooms[i] = i;
    pthread_create(&t[i], NULL,
        waiter, &rooms[i]);
  }
  for (int k = 0; k < N; k++)
    pthread_join(t[k], NULL);
  for (int k = 0; k < N; k++)
    assert(trays[k] == 1);
  return 0;
}
