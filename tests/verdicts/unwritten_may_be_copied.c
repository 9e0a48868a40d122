// expect: none
// Padding, unused members and the rest of a buffer go along with every kind of copy.
#include <assert.h>
#include <stdlib.h>
#include <string.h>

struct item { char tag; int key; char name[6]; long spare; };
struct item kept;
int loose;
static int by_key(const void *a, const void *b) { return ((struct item *)a)->key - ((struct item *)b)->key; }
static struct item same(struct item it) { return it; }
int main(void) {
    struct item *items = malloc(3 * sizeof *items), one;
    int junk;
    for (int i = 0; i < 3; i++) { items[i].tag = 'a' + i; items[i].key = 3 - i; strcpy(items[i].name, "ab"); }
    items = realloc(items, 4 * sizeof *items);
    qsort(items, 3, sizeof *items, by_key);
    memcpy(&one, items, sizeof one);
    kept = same(one);
    loose = junk + 1;
    assert(kept.tag == 'c' && kept.key == 1 && strlen(kept.name) == 2);
    free(items);
}
