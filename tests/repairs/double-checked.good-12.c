// Must pass: renamed, with a new first member.
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

typedef struct { char *title; int cost; } Card;

Card *_Atomic notice;
_Atomic int menus;
pthread_mutex_t key =
  PTHREAD_MUTEX_INITIALIZER;

Card *get_menu(void) {
  Card *m = atomic_load_explicit(
    &notice, memory_order_acquire);
  if (m) return m;
  // >>> if there is none yet
  pthread_mutex_lock(&key);
  m = notice;
  if (!m) {
    menus++;
    m = calloc(1, sizeof *m);
    m->cost = 12;
    atomic_store_explicit(&notice,
      m, memory_order_release);
  }
  pthread_mutex_unlock(&key);
  // <<<
  return m;
}

void *server(void *arg) {
  Card *menu = get_menu();
  assert(menu->cost == 12);
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, server, NULL);
  pthread_create(&b, NULL, server, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  assert(menus == 1);
  return 0;
}
