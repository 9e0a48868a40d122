// Must pass: main fills the card in first.
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

typedef struct { int rate; } Tariff;

Tariff *_Atomic current;
_Atomic int reading[2];
int quoted[2], burnt;

void *guest(void *arg) {
  int me = *(int *)arg;
  reading[me] = 1;
  Tariff *t = current;
  quoted[me] = t->rate;
  reading[me] = 0;
  return NULL;
}

void *clerk(void *arg) {
  Tariff *const old = current;
  // >>> changing the card
  Tariff *copy = malloc(sizeof *copy);
  *copy = *old;
  copy->rate += 10;
  current = copy;
  for (int i = 0; i < 2; i++)
    while (reading[i]);
  // <<<
  free(old);
  burnt++;
  return NULL;
}

int main(void) {
  static int seat[2] = {0, 1};
  Tariff *first = malloc(sizeof *first);
  first->rate = 80;
  current = first;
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
