// <threads.h>, over POSIX's threads.

typedef pthread_t thrd_t;
typedef int (*thrd_start_t)(void*);

int thrd_create(__place thrd_t* thread, thrd_start_t start, void* argument) {
    thrd_t id = __reserve_thread(start);
    *thread = id;
    __spawn(id, argument);
    return 0;
}

int thrd_join(thrd_t thread, __place int* result) {
    if (result) {
        *result = (long)__join(thread);
    } else {
        __join(thread);
    }
    return 0;
}

int thrd_detach(thrd_t thread) {
    return __detach(thread);
}

void thrd_exit(int result) {
    __finish((void*)(long)result);
}

thrd_t thrd_current(void) {
    return __self();
}

int thrd_equal(thrd_t a, thrd_t b) {
    return a == b;
}

void thrd_yield(void) {
    __yield();
}

int thrd_sleep(__place struct timespec* duration, __place struct timespec* left) {
    __extra if (__is_malformed(duration)) return -2;
    return usleep(1);
}

typedef __mutex mtx_t;

int mtx_init(__place mtx_t* mutex, int kind) {
    return __initialise(mutex, kind & mtx_recursive ? PTHREAD_MUTEX_RECURSIVE : 0);
}

void mtx_destroy(__place mtx_t* mutex) {
    __destroy(mutex);
}

int mtx_lock(__place mtx_t* mutex) {
    return __lock(mutex);
}

int mtx_trylock(__place mtx_t* mutex) {
    return __try_lock(mutex) ? thrd_success : thrd_busy;
}

int mtx_timedlock(__place mtx_t* mutex, __place struct timespec* deadline) {
    __extra if (__is_malformed(deadline)) return __try_lock(mutex) ? thrd_success : thrd_error;
    return __try_lock(mutex) ? thrd_success : thrd_timedout;
}

int mtx_unlock(__place mtx_t* mutex) {
    return __unlock(mutex);
}

typedef __condition cnd_t;

int cnd_init(__place cnd_t* condition) {
    return __initialise(condition, 0);
}

void cnd_destroy(__place cnd_t* condition) {
    __destroy(condition);
}

int cnd_wait(__place cnd_t* condition, __place mtx_t* mutex) {
    return __cwait(condition, mutex);
}

int cnd_timedwait(__place cnd_t* condition, __place mtx_t* mutex,
                  __place struct timespec* deadline) {
    __extra if (__is_malformed(deadline)) return thrd_error;
    return __timed_wait(condition, mutex) ? thrd_success : thrd_timedout;
}

int cnd_signal(__place cnd_t* condition) {
    return __signal(condition);
}

int cnd_broadcast(__place cnd_t* condition) {
    return __broadcast(condition);
}

typedef pthread_once_t once_flag;

void call_once(__place once_flag* once, void (*initialise)(void)) {
    pthread_once(once, initialise);
}
