// Threads that come and go. A `__place` parameter takes `&x` by name, so x gains no address.

typedef unsigned long pthread_t;
// The size of the stack times 256; then the policy times 2; then 1 if the thread starts detached.
typedef unsigned long pthread_attr_t;

struct sched_param {
    int sched_priority;
};

int pthread_create(__place pthread_t* thread, __place pthread_attr_t* attributes,
                   void* (*start)(void*), void* argument) {
    __extra if (attributes) __require_attributes(*attributes);
    pthread_t id = __reserve_thread(start);
    *thread = id;
    if (attributes && (*attributes & 1)) __detach(id);
    __spawn(id, argument);
    return 0;
}

int pthread_join(pthread_t thread, __place void** result) {
    // POSIX lets a thread that joins itself hang, so only one that asks is told.
    __extra if (__is_asked() && thread == __self()) return EDEADLK;
    if (result) {
        *result = __join(thread);
    } else {
        __join(thread);
    }
    return 0;
}

int pthread_detach(pthread_t thread) {
    return __detach(thread);
}

void pthread_exit(void* result) {
    __finish(result);
}

pthread_t pthread_self(void) {
    return __self();
}

int pthread_equal(pthread_t a, pthread_t b) {
    return a == b;
}

int sched_yield(void) {
    return __yield();
}

int pthread_yield(void) {
    return __yield();
}

int pthread_attr_init(__place pthread_attr_t* attributes) {
    *attributes = (8UL << 20) << 8;
    return 0;
}

int pthread_attr_destroy(__place pthread_attr_t* attributes) {
    __extra __require_attributes(*attributes);
    __extra *attributes = -1;
    return 0;
}

int pthread_attr_setdetachstate(__place pthread_attr_t* attributes, int state) {
    __extra __require_attributes(*attributes);
    if (state != PTHREAD_CREATE_JOINABLE && state != PTHREAD_CREATE_DETACHED) return EINVAL;
    *attributes = (*attributes & ~1UL) | (state == PTHREAD_CREATE_DETACHED);
    return 0;
}

int pthread_attr_getdetachstate(__place pthread_attr_t* attributes, __place int* state) {
    __extra __require_attributes(*attributes);
    *state = *attributes & 1 ? PTHREAD_CREATE_DETACHED : PTHREAD_CREATE_JOINABLE;
    return 0;
}

int pthread_attr_setstacksize(__place pthread_attr_t* attributes, size_t size) {
    __extra __require_attributes(*attributes);
    if (size < PTHREAD_STACK_MIN) return EINVAL;
    *attributes = size << 8 | (*attributes & 255);
    return 0;
}

int pthread_attr_getstacksize(__place pthread_attr_t* attributes, __place size_t* size) {
    __extra __require_attributes(*attributes);
    *size = *attributes >> 8;
    return 0;
}

int pthread_attr_setscope(__place pthread_attr_t* attributes, int scope) {
    __extra __require_attributes(*attributes);
    return scope == PTHREAD_SCOPE_SYSTEM ? 0 : ENOTSUP;
}

int pthread_attr_getscope(__place pthread_attr_t* attributes, __place int* scope) {
    __extra __require_attributes(*attributes);
    *scope = PTHREAD_SCOPE_SYSTEM;
    return 0;
}

// Without PTHREAD_EXPLICIT_SCHED, which is refused, a policy changes nothing on Linux either.
int pthread_attr_setschedpolicy(__place pthread_attr_t* attributes, int policy) {
    __extra __require_attributes(*attributes);
    if (policy < SCHED_OTHER || policy > SCHED_RR) return EINVAL;
    *attributes = (*attributes & ~254UL) | policy << 1;
    return 0;
}

int pthread_attr_getschedpolicy(__place pthread_attr_t* attributes, __place int* policy) {
    __extra __require_attributes(*attributes);
    *policy = *attributes >> 1 & 127;
    return 0;
}

int pthread_attr_setschedparam(__place pthread_attr_t* attributes,
                               __place struct sched_param* parameters) {
    __extra __require_attributes(*attributes);
    return 0;
}

int pthread_setconcurrency(int level) {
    return 0;
}

typedef struct {
    int done;
    __mutex lock;
} pthread_once_t;

int pthread_once(__place pthread_once_t* once, void (*initialise)(void)) {
    __lock(&once->lock);
    if (!once->done) initialise();
    once->done = 1;
    __unlock(&once->lock);
    return 0;
}

typedef unsigned pthread_key_t;
_Atomic unsigned __keys;
_Thread_local void* __specific[8];

int pthread_key_create(__place pthread_key_t* key, void (*destructor)(void*)) {
    if (destructor) __refuse("a destructor for 'pthread_key_create' is not supported");
    *key = __keys++;
    if (*key >= 8) __refuse("more than 8 thread-specific keys are not supported");
    return 0;
}

_Atomic unsigned __deleted_keys;

void __require_key(pthread_key_t key) {
    if (key >= __keys || __deleted_keys >> key & 1)
        __undefined("the key was never created, or has been deleted");
}

int pthread_key_delete(pthread_key_t key) {
    __extra __require_key(key);
    __extra __deleted_keys |= 1 << key;
    return 0;
}

int pthread_setspecific(pthread_key_t key, const void* value) {
    __extra __require_key(key);
    __specific[key] = (void*)value;
    return 0;
}

void* pthread_getspecific(pthread_key_t key) {
    __extra __require_key(key);
    return __specific[key];
}

// OpenMP's team.

int __omp_threads = 2;
_Thread_local int __omp_number;
_Thread_local int __omp_team = 1;
__barrier __omp_barrier = {1};
__mutex __omp_reduction;

// How a loop with no `schedule` is dealt, once the scheduler has picked: 1 in turn, 2 in blocks.
int __omp_dealing;

void __omp_fork(int size) {
    if (__omp_team > 1) __refuse("a parallel region inside another is not supported");
    __extra if (__uses("__omp_in_blocks") && !__omp_dealing) 
        __omp_dealing = 1 + __choose("how loops with no schedule are dealt|in turn|in blocks");
    __initialise(&__omp_barrier, size);
}

// Thread 0 has had the caller's thread-locals.
void __omp_join(void) {
    __extra __omp_team = 1;
    __initialise(&__omp_barrier, 1);
}

int __omp_in_blocks(void) {
    __assume("a loop with no `schedule` is dealt in turn or in blocks");
    return __omp_dealing == 2;
}

// Gives a number that, modulo the size of the team, is the thread for a round. `rounds` is zero
// unless they go in blocks, of which the first are the larger.
long __omp_deal(long round, long rounds, long chunk) {
    if (!rounds) return chunk ? round / chunk : round;
    long each = rounds / __omp_team, larger = rounds % __omp_team;
    return round < larger * (each + 1) ? round / (each + 1) : (round - larger) / each;
}

void omp_set_num_threads(int count) {
    __omp_threads = count;
}

int omp_get_max_threads(void) {
    if (!__uses("omp_set_num_threads")) __assume("a team has 2 threads");
    return __omp_threads;
}

int omp_get_num_procs(void) {
    __assume("there are 2 processors");
    return 2;
}

int omp_get_thread_num(void) {
    return __omp_number;
}

int omp_get_num_threads(void) {
    return __omp_team;
}

typedef __mutex omp_lock_t;

void omp_init_lock(__place omp_lock_t* lock) {
    __initialise(lock, 0);
}

void omp_destroy_lock(__place omp_lock_t* lock) {
    __destroy(lock);
}

void omp_set_lock(__place omp_lock_t* lock) {
    __lock(lock);
}

void omp_unset_lock(__place omp_lock_t* lock) {
    __unlock(lock);
}
