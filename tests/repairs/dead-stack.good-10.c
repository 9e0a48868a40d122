// Must pass: packed in the pointer.
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>

struct slip { int table, eggs; };
pthread_t t;
sem_t heard;
int plate[3];

void *cook(void *arg) {
  long n = (long)arg;
  plate[n / 100] = n % 100;
  return NULL;
}

void order(int table, int eggs) {
  struct slip s = {table, eggs};
  printf("%d eggs, table %d!\n",
         s.eggs, s.table);
  pthread_create(&t, NULL, cook, (void *)(long)(100 * table + eggs));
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
