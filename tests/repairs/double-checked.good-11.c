// Must pass: compare and swap, and the loser frees.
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
  Menu *mine = malloc(sizeof *mine);
  mine->price = 12;
  if (atomic_compare_exchange_strong(&board, &m, mine)) {
    menus++;
    return mine;
  }
  free(mine);
  // <<<
  return m;
}

void *waiter(void *arg) {
  Menu *menu = get_menu();
  assert(menu->price == 12);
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
