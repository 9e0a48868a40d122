// expect: error
// A later block from the same malloc does not revive it.
#include <stdlib.h>
#include <string.h>

struct { char size, data[8]; } mailbox;
static int *make(void) { return calloc(1, sizeof(int)); }
static void post(void) { int *cell = make(); memcpy(mailbox.data, &cell, sizeof cell); free(cell); }
int main(void) {
    post();
    int *fresh = make(), *stale;
    memcpy(&stale, mailbox.data, sizeof stale);
    return *stale + *fresh;
}
