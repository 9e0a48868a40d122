// Must pass: hand over hand, with the lock first in the card.
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

typedef struct Card {
  pthread_mutex_t lock;
  int hour;
  struct Card *next;
} Card;

Card colonel = {PTHREAD_MUTEX_INITIALIZER, 6, NULL};
Card rail = {PTHREAD_MUTEX_INITIALIZER, 0, &colonel};
int due = 4;

// >>> the bookings
void book(int hour) {
  Card *card = malloc(sizeof *card);
  card->hour = hour;
  pthread_mutex_init(&card->lock, NULL);
  Card *prev = &rail;
  pthread_mutex_lock(&prev->lock);
  while (prev->next && prev->next->hour < hour) {
    Card *next = prev->next;
    pthread_mutex_lock(&next->lock);
    pthread_mutex_unlock(&prev->lock);
    prev = next;
  }
  card->next = prev->next;
  prev->next = card;
  pthread_mutex_unlock(&prev->lock);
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
