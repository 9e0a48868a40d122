// expect: none
// incomplete: a real run leaves the loop and fails, but four values are never six different ones.
#include <assert.h>
#include <stdlib.h>

int main(void) {
    int used[12] = {0};
    for (int i = 0; i < 6; i++) {
        int r;
        do r = rand() % 12; while (used[r]);
        used[r] = 1;
    }
    assert(0);
}
