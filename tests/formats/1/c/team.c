#include <assert.h>

int main(void) {
    int sum = 0, i, base = 1;
#pragma omp parallel for reduction(+ : sum) firstprivate(base)
    for (i = 0; i < 4; i++) sum += i + base;
    switch (sum) {
        case 1:;
            int passed = 3;
            break;
        default: assert(0);
    }
}
