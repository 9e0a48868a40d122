// options: --memory pso --no-races
// expect: none
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>

static int parcel;
static atomic_int sent;

static void *post(void *unused) {
    parcel = 1;
    atomic_store_explicit(&sent, 1, memory_order_release);
    return unused;
}

int main(void) {
    pthread_t sender;
    pthread_create(&sender, NULL, post, NULL);
    if (atomic_load_explicit(&sent, memory_order_acquire)) assert(parcel);
    return pthread_join(sender, NULL);
}
