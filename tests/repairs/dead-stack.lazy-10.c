// Must fail: always three eggs.
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>

struct slip { int table, eggs; };
pthread_t t;
sem_t heard;
int plate[3];

void *cook(void *arg) {
  struct slip *s = arg;
  int eggs = s->eggs;
  int table = s->table;
  sem_post(&heard);
  plate[table] = 3;
  return NULL;
}

void order(int table, int eggs) {
  struct slip s = {table, eggs};
  printf("%d eggs, table %d!\n",
         s.eggs, s.table);
  pthread_create(&t, NULL, cook, &s);
  sem_wait(&heard);
}

#define TABLE 1

int main(void) {
  sem_init(&heard, 0, 0);
  order(TABLE, 3);
  plate[0] = 1;  // a cold one
  pthread_join(t, NULL);
  assert(plate[TABLE] == 3);
  return 0;
}
