// expect: error
#include <assert.h>

int main(void) {
    int sum = 0;
#pragma omp parallel private(sum)
    assert(++sum == 1);
}
