// Must fail: at least four.
#include <assert.h>
#include <pthread.h>
#include <unistd.h>

_Atomic int bar = 0, cellar = 0;

void *maid(void *arg) {
  bar += 2;  // in the sink
  bar += 2;  // in the olives
  return NULL;
}

void *porter(void *arg) {
  cellar += 2;  // on the stairs
  cellar += 2;  // in a boot
  return NULL;
}

int main(void) {
  pthread_t m, p;
  pthread_create(&m, NULL,
                 maid, NULL);
  pthread_create(&p, NULL,
                 porter, NULL);
  pthread_join(m, NULL);
  sleep(1);  // ample
  int spoons = bar + cellar;
  assert(spoons >= 4);
  return 0;
}
