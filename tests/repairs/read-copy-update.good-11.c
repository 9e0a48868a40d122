// Must pass: renamed, with the quotes checked together.
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

typedef struct { int rate; } Tariff;

Tariff *_Atomic shown;
_Atomic int reading[2];
int quote[2], burnt;

void *reader(void *arg) {
  int me = *(int *)arg;
  reading[me] = 1;
  Tariff *t = shown;
  quote[me] = t->rate;
  reading[me] = 0;
  return NULL;
}

void *writer(void *arg) {
  Tariff *const old = shown;
  // >>> changing the card
  Tariff *copy = malloc(sizeof *copy);
  *copy = *old;
  copy->rate += 10;
  shown = copy;
  for (int i = 0; i < 2; i++)
    while (reading[i]);
  // <<<
  free(old);
  burnt++;
  return NULL;
}

int main(void) {
  static int seat[2] = {0, 1};
  shown = malloc(sizeof(Tariff));
  shown->rate = 80;
  pthread_t a, b, c;
  pthread_create(&a, NULL, reader, seat);
  pthread_create(&b, NULL, reader, seat + 1);
  pthread_create(&c, NULL, writer, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  pthread_join(c, NULL);
  assert(quote[0] == 80 || quote[0] == 90);
  assert(quote[1] == 80 || quote[1] == 90);
  assert(shown->rate == 90 && burnt == 1);
  free(shown);
  return 0;
}
