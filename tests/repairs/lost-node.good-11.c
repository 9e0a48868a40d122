// Must pass: lock-free.
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

typedef struct Card {
  int hour;
  struct Card *_Atomic next;
} Card;

Card colonel = {6, NULL};
Card rail = {0, &colonel};
int due = 4;

// >>> the bookings
void book(int hour) {
  Card *card = malloc(sizeof *card);
  card->hour = hour;
  Card *prev = &rail;
  for (;;) {
    Card *next = prev->next;
    if (next && next->hour < hour) { prev = next; continue; }
    card->next = next;
    if (atomic_compare_exchange_strong(&prev->next, &next, card)) return;
  }
}
void *porter(void *arg) {
  book(7);
  return NULL;
}

void *clerk(void *arg) {
  book(5);
  book(4);
  book(8);
  return NULL;
}
// <<<

int main(void) {
  pthread_t p, c;
  pthread_create(&p, NULL, porter, NULL);
  pthread_create(&c, NULL, clerk, NULL);
  pthread_join(p, NULL);
  pthread_join(c, NULL);
  Card *call = rail.next;
  while (call && call->hour == due) {
    call = call->next;
    due++;
  }
  assert(due == 9);
  return 0;
}
