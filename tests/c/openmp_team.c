// expect: none
// output: "3 3\n"
#include <omp.h>
#include <stdio.h>

int main(void) {
    int sum = 0, arrived = 0;
#pragma omp parallel num_threads(3)
    {
#pragma omp atomic
        arrived++;
#pragma omp critical
        sum += omp_get_thread_num();
#pragma omp barrier
#pragma omp master
        printf("%d %d\n", sum, arrived);
    }
}
