// expect: error
#include <assert.h>
#include <string.h>

int main(void) {
    int queue[4] = {1, 2, 3, 4};
    memmove(queue, queue + 1, 3 * sizeof *queue);
    assert(queue[0] == 2);
    memcpy(queue, queue + 1, 3 * sizeof *queue);
}
