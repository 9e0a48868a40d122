// expect: error
#include <assert.h>
#include <pthread.h>

static void *work(void *unused) { (void)unused; }
int main(void) {
    pthread_t t;
    void *result;
    pthread_create(&t, NULL, work, NULL);
    pthread_join(t, &result);
    assert(result == NULL);
}
