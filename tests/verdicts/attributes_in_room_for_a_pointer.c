// expect: error
#include <pthread.h>
#include <stdlib.h>

int main(void) {
    pthread_attr_t *attributes = malloc(sizeof attributes);
    pthread_attr_init(attributes);
    free(attributes);
}
