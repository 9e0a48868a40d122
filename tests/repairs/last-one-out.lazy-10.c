// Must fail: nobody drinks.
#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define N 2
struct pot { int users; char *tea; };
struct pot *shared = NULL;
int pots = 0;  // not yet washed
pthread_mutex_t m =
  PTHREAD_MUTEX_INITIALIZER;

void brew(void) {
  struct pot *pot =
    malloc(sizeof *pot);
  pot->users = 0;
  pot->tea = "Ah, Assam.";
  shared = pot;
  pots++;
  assert(pots == 1);
}

void wash(struct pot *pot) {
  shared = NULL;
  free(pot);
  pots--;
}

void *porter(void *arg) {
  pthread_mutex_lock(&m);
  if (shared == NULL) brew();
  struct pot *pot = shared;
  pot->users++;
  pthread_mutex_unlock(&m);
  sleep(1);        // digests
  pthread_mutex_lock(&m);
  if (--pot->users == 0) wash(pot);
  pthread_mutex_unlock(&m);
  return NULL;
}

int main(void) {
  pthread_t t[N];
  for (int i = 0; i < N; i++)
    pthread_create(&t[i], NULL,
                   porter, NULL);
  for (int i = 0; i < N; i++)
    pthread_join(t[i], NULL);
  assert(pots == 0);
  return 0;
}
