// Must pass: pthread_once.
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

typedef struct { int price; } Menu;

Menu *_Atomic board;
_Atomic int menus;
pthread_mutex_t key =
  PTHREAD_MUTEX_INITIALIZER;

static pthread_once_t once = PTHREAD_ONCE_INIT;
void write_menu(void) {
  menus++;
  Menu *m = malloc(sizeof *m);
  m->price = 12;
  board = m;
}
Menu *get_menu(void) {
  pthread_once(&once, write_menu);
  return board;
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
