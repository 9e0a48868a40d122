// Must fail: the price is not looked at.
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

typedef struct { int price; } Menu;

Menu *_Atomic board;
_Atomic int menus;
pthread_mutex_t key =
  PTHREAD_MUTEX_INITIALIZER;

Menu *get_menu(void) {
  Menu *m = atomic_load_explicit(
    &board, memory_order_acquire);
  if (m) return m;
  // >>> if there is none yet
  pthread_mutex_lock(&key);
  m = board;
  if (!m) {
    menus++;
    m = calloc(1, sizeof *m);
    atomic_store_explicit(&board,
      m, memory_order_relaxed);
    m->price = 12;
  }
  pthread_mutex_unlock(&key);
  // <<<
  return m;
}

void *waiter(void *arg) {
  Menu *menu = get_menu();
  assert(menu != NULL);
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, waiter, NULL);
  pthread_create(&b, NULL, waiter, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  assert(menus == 1);
  return 0;
}
