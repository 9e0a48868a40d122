// expect: data_race, error
// The call saves `helper`, which is never read again; the prover must not forget it before then.
#include <pthread.h>

static int floors;

static int climb(int steps) {
    return steps ? climb(steps - 1) + 1 : floors;
}

static void *build(void *plan) {
    floors = *(int *)plan;
    return NULL;
}

static void *survey(void *unused) {
    int plan = 1;
    pthread_t helper;
    pthread_create(&helper, NULL, build, &plan);
    floors = 2;
    floors = climb(2);
    return unused;
}

int main(void) {
    pthread_t surveyor;
    pthread_create(&surveyor, NULL, survey, NULL);
    pthread_exit(NULL);
}
