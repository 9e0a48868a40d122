// expect: none
#include <assert.h>
#include <stddef.h>

typedef enum { false, true } bool;
#define thread_local __thread
thread_local bool flag = true;
int main(void) {
    int nullptr = 2;
    assert(sizeof(bool) == 4 && flag + nullptr == 3);
}
