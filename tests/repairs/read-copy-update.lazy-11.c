// Must fail: a lock for everybody.
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

typedef struct { int rate; } Tariff;

Tariff *_Atomic current;
_Atomic int reading[2];
int quoted[2], burnt;

pthread_mutex_t key = PTHREAD_MUTEX_INITIALIZER;
void *guest(void *arg) {
  int me = *(int *)arg;
  pthread_mutex_lock(&key);
  Tariff *t = current;
  quoted[me] = t->rate;
  pthread_mutex_unlock(&key);
  return NULL;
}

void *clerk(void *arg) {
  Tariff *const old = current;
  // >>> changing the card
  Tariff *copy = malloc(sizeof *copy);
  *copy = *old;
  copy->rate += 10;
  pthread_mutex_lock(&key);
  current = copy;
  pthread_mutex_unlock(&key);
  // <<<
  free(old);
  burnt++;
  return NULL;
}

int main(void) {
  static int seat[2] = {0, 1};
  current = malloc(sizeof(Tariff));
  current->rate = 80;
  pthread_t a, b, c;
  pthread_create(&a, NULL, guest, seat);
  pthread_create(&b, NULL, guest, seat + 1);
  pthread_create(&c, NULL, clerk, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  pthread_join(c, NULL);
  assert(quoted[0] == 80 || quoted[0] == 90);
  assert(quoted[1] == 80 || quoted[1] == 90);
  assert(current->rate == 90);
  assert(burnt == 1);
  return 0;
}
