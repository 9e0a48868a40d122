// Must pass: reworded, with a helper.
#include <assert.h>
#include <pthread.h>

int bar = 0, cellar = 0;

void find(int *n) { *n = 2 + *n; }
void *maid(void *arg) {
  find(&bar);  // in the sink
  find(&bar);  // in the olives
  return NULL;
}

void *porter(void *arg) {
  find(&cellar);  // on the stairs
  find(&cellar);  // in a boot
  return NULL;
}

int main(void) {
  pthread_t m, p;
  pthread_create(&m, NULL,
                 maid, NULL);
  pthread_create(&p, NULL,
                 porter, NULL);
  pthread_join(m, NULL);
  pthread_join(p, NULL);
  int spoons = cellar + bar;
  assert(spoons == 8);
  return 0;
}
