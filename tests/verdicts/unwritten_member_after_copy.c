// expect: error
// A copy is no more written than what it copies.
#include <assert.h>
#include <string.h>

struct pair { int first, second; } kept;
int main(void) {
    struct pair pair;
    pair.first = 1;
    memcpy(&kept, &pair, sizeof pair);
    assert(kept.first == 1);
    if (kept.second) return 1;
}
