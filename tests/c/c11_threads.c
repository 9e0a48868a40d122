// expect: none
// output: "2 -7\n"
#include <stdio.h>
#include <threads.h>

static mtx_t desk;
static cnd_t signed_in;
static int guests;

static int arrive(void *unused) {
    mtx_lock(&desk);
    guests++;
    cnd_signal(&signed_in);
    mtx_unlock(&desk);
    return -7;
}

int main(void) {
    thrd_t party[2];
    int result;
    mtx_init(&desk, mtx_plain);
    cnd_init(&signed_in);
    for (int i = 0; i < 2; i++)
        if (thrd_create(&party[i], arrive, NULL) != thrd_success) return 1;
    mtx_lock(&desk);
    while (guests < 2) cnd_wait(&signed_in, &desk);
    mtx_unlock(&desk);
    thrd_join(party[0], NULL);
    thrd_join(party[1], &result);
    printf("%d %d\n", guests, result);
}
