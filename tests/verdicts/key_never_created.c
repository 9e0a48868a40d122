// expect: error
#include <pthread.h>

pthread_key_t key;
int main(void) { pthread_setspecific(key, &key); }
