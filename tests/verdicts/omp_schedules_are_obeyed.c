// expect: none
#include <assert.h>
#include <omp.h>

int main(void) {
    int blocks[5], chunks[5], base = 10;
#pragma omp parallel for num_threads(2) schedule(static) default(firstprivate) shared(blocks)
    for (int i = 0; i < 5; i++) blocks[i] = omp_get_thread_num() + base++;
#pragma omp parallel for num_threads(2) schedule(static, 2)
    for (int i = 0; i < 5; i++) chunks[i] = omp_get_thread_num();
    assert(blocks[2] == 12 && blocks[3] == 11 && base == 10);
    assert(chunks[1] == 0 && chunks[2] == 1 && chunks[4] == 0);
}
