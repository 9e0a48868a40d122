// POSIX's synchronisation objects, which are the language's own with other return codes.

// Attributes of any type are a number, which is -1 once they are destroyed. The test fails too if
// they were never written.
void __require_attributes(long attributes) {
    if (attributes == -1) __undefined("the attributes have been destroyed");
}

typedef __mutex pthread_mutex_t;
// The kind of mutex.
typedef int pthread_mutexattr_t;

int pthread_mutex_init(__place pthread_mutex_t* mutex, __place pthread_mutexattr_t* attributes) {
    if (attributes) {
        __extra __require_attributes(*attributes);
        __initialise(mutex, *attributes);
    } else {
        __initialise(mutex, 0);
    }
    return 0;
}

int pthread_mutex_destroy(__place pthread_mutex_t* mutex) {
    return __destroy(mutex);
}

int pthread_mutex_lock(__place pthread_mutex_t* mutex) {
    return __lock(mutex);
}

int pthread_mutex_trylock(__place pthread_mutex_t* mutex) {
    return __try_lock(mutex) ? 0 : EBUSY;
}

// The scheduler may let the time run out whenever the mutex is held, which is what a try does.
// `__or_deadlock` has it give EDEADLK where the call that waits would.
int pthread_mutex_timedlock(__place pthread_mutex_t* mutex, __place struct timespec* deadline) {
    __extra if (__is_malformed(deadline)) {
        int taken = __or_deadlock(__try_lock(mutex));
        return taken == EDEADLK ? EDEADLK : (taken ? 0 : EINVAL);
    }
    int taken = __or_deadlock(__try_lock(mutex));
    __extra if (taken == EDEADLK) return EDEADLK;
    return taken ? 0 : ETIMEDOUT;
}

int pthread_mutex_unlock(__place pthread_mutex_t* mutex) {
    return __unlock(mutex);
}

int pthread_mutexattr_init(__place pthread_mutexattr_t* attributes) {
    *attributes = PTHREAD_MUTEX_DEFAULT;
    return 0;
}

int pthread_mutexattr_destroy(__place pthread_mutexattr_t* attributes) {
    __extra __require_attributes(*attributes);
    __extra *attributes = -1;
    return 0;
}

int pthread_mutexattr_settype(__place pthread_mutexattr_t* attributes, int kind) {
    __extra __require_attributes(*attributes);
    if (kind < 0 || kind > PTHREAD_MUTEX_ERRORCHECK) return EINVAL;
    *attributes = kind;
    return 0;
}

int pthread_mutexattr_gettype(__place pthread_mutexattr_t* attributes, __place int* kind) {
    __extra __require_attributes(*attributes);
    *kind = *attributes;
    return 0;
}

int pthread_mutexattr_setpshared(__place pthread_mutexattr_t* attributes, int is_shared) {
    __extra __require_attributes(*attributes);
    __extra if (is_shared != PTHREAD_PROCESS_PRIVATE && is_shared != PTHREAD_PROCESS_SHARED)
        return EINVAL;
    return 0;
}

typedef __condition pthread_cond_t;
typedef int pthread_condattr_t;

int pthread_cond_init(__place pthread_cond_t* condition, __place pthread_condattr_t* attributes) {
    __extra if (attributes) __require_attributes(*attributes);
    return __initialise(condition, 0);
}

int pthread_cond_destroy(__place pthread_cond_t* condition) {
    return __destroy(condition);
}

int pthread_cond_wait(__place pthread_cond_t* condition, __place pthread_mutex_t* mutex) {
    return __cwait(condition, mutex);
}

int pthread_cond_timedwait(__place pthread_cond_t* condition, __place pthread_mutex_t* mutex,
                           __place struct timespec* deadline) {
    __extra if (__is_malformed(deadline)) return EINVAL;
    return __timed_wait(condition, mutex) ? 0 : ETIMEDOUT;
}

int pthread_cond_signal(__place pthread_cond_t* condition) {
    return __signal(condition);
}

int pthread_cond_broadcast(__place pthread_cond_t* condition) {
    return __broadcast(condition);
}

int pthread_condattr_init(__place pthread_condattr_t* attributes) {
    __extra *attributes = 0;
    return 0;
}

int pthread_condattr_destroy(__place pthread_condattr_t* attributes) {
    __extra __require_attributes(*attributes);
    __extra *attributes = -1;
    return 0;
}

int pthread_condattr_setclock(__place pthread_condattr_t* attributes, clockid_t clock) {
    __extra __require_attributes(*attributes);
    __extra if (clock != CLOCK_REALTIME && clock != CLOCK_MONOTONIC) return EINVAL;
    return 0;
}

typedef __rwlock pthread_rwlock_t;
typedef int pthread_rwlockattr_t;

int pthread_rwlock_init(__place pthread_rwlock_t* lock, __place pthread_rwlockattr_t* attributes) {
    __extra if (attributes) __require_attributes(*attributes);
    return __initialise(lock, 0);
}

int pthread_rwlock_destroy(__place pthread_rwlock_t* lock) {
    return __destroy(lock);
}

int pthread_rwlock_rdlock(__place pthread_rwlock_t* lock) {
    return __read_lock(lock);
}

int pthread_rwlock_wrlock(__place pthread_rwlock_t* lock) {
    return __write_lock(lock);
}

int pthread_rwlock_tryrdlock(__place pthread_rwlock_t* lock) {
    return __try_read_lock(lock) ? 0 : EBUSY;
}

int pthread_rwlock_trywrlock(__place pthread_rwlock_t* lock) {
    return __try_write_lock(lock) ? 0 : EBUSY;
}

int pthread_rwlock_timedrdlock(__place pthread_rwlock_t* lock, __place struct timespec* deadline) {
    __extra if (__is_malformed(deadline)) return EINVAL;
    int taken = __or_deadlock(__try_read_lock(lock));
    __extra if (taken == EDEADLK) return EDEADLK;
    return taken ? 0 : ETIMEDOUT;
}

int pthread_rwlock_timedwrlock(__place pthread_rwlock_t* lock, __place struct timespec* deadline) {
    __extra if (__is_malformed(deadline)) return EINVAL;
    int taken = __or_deadlock(__try_write_lock(lock));
    __extra if (taken == EDEADLK) return EDEADLK;
    return taken ? 0 : ETIMEDOUT;
}

int pthread_rwlock_unlock(__place pthread_rwlock_t* lock) {
    return __unlock_either(lock);
}

int pthread_rwlockattr_init(__place pthread_rwlockattr_t* attributes) {
    __extra *attributes = 0;
    return 0;
}

int pthread_rwlockattr_destroy(__place pthread_rwlockattr_t* attributes) {
    __extra __require_attributes(*attributes);
    __extra *attributes = -1;
    return 0;
}

typedef __barrier pthread_barrier_t;
typedef int pthread_barrierattr_t;

int pthread_barrier_init(__place pthread_barrier_t* barrier,
                         __place pthread_barrierattr_t* attributes, unsigned count) {
    if (count == 0 || count > INT_MAX) return EINVAL;
    __extra if (attributes) __require_attributes(*attributes);
    return __initialise(barrier, count);
}

int pthread_barrier_destroy(__place pthread_barrier_t* barrier) {
    return __destroy(barrier);
}

int pthread_barrier_wait(__place pthread_barrier_t* barrier) {
    return __wait(barrier);
}

int pthread_barrierattr_init(__place pthread_barrierattr_t* attributes) {
    __extra *attributes = 0;
    return 0;
}

int pthread_barrierattr_destroy(__place pthread_barrierattr_t* attributes) {
    __extra __require_attributes(*attributes);
    __extra *attributes = -1;
    return 0;
}

typedef __spinlock pthread_spinlock_t;

int pthread_spin_init(__place pthread_spinlock_t* lock, int is_shared) {
    return __initialise(lock, 0);
}

int pthread_spin_destroy(__place pthread_spinlock_t* lock) {
    return __destroy(lock);
}

int pthread_spin_lock(__place pthread_spinlock_t* lock) {
    return __lock(lock);
}

int pthread_spin_trylock(__place pthread_spinlock_t* lock) {
    return __try_lock(lock) ? 0 : EBUSY;
}

int pthread_spin_unlock(__place pthread_spinlock_t* lock) {
    return __unlock(lock);
}

// POSIX does not say which waiter a post wakes.
typedef __weak __semaphore sem_t;
_Thread_local int errno;

int sem_init(__place sem_t* semaphore, int is_shared, unsigned count) {
    if (count > INT_MAX) {
        errno = EINVAL;
        return -1;
    }
    return __initialise(semaphore, count);
}

int sem_destroy(__place sem_t* semaphore) {
    return __destroy(semaphore);
}

int sem_wait(__place sem_t* semaphore) {
    return __wait(semaphore);
}

int sem_post(__place sem_t* semaphore) {
    return __signal(semaphore);
}

int sem_trywait(__place sem_t* semaphore) {
    if (__try_wait(semaphore)) return 0;
    errno = EAGAIN;
    return -1;
}

int sem_timedwait(__place sem_t* semaphore, __place struct timespec* deadline) {
    __extra if (__is_malformed(deadline)) {
        errno = EINVAL;
        return -1;
    }
    if (__timed_wait(semaphore)) return 0;
    errno = ETIMEDOUT;
    return -1;
}

int sem_getvalue(__place sem_t* semaphore, __place int* count) {
    *count = __value(semaphore);
    return 0;
}

// Named semaphores, which is all that macOS has. The name is known only to this process.
struct __named {
    char* name;
    sem_t semaphore;
    struct __named* next;
    // How often it is open; and while it is not, its count.
    int opens, count;
};

struct __named* __names;
__mutex __semaphore_names;

struct __named* __find_named(const char* name) {
    struct __named* found = __names;
    while (found && !(found->name && strcmp(found->name, name) == 0)) found = found->next;
    return found;
}

sem_t* sem_open(const char* name, int flags, ...) {
    __assume("no named semaphore is left from an earlier run");
    __lock(&__semaphore_names);
    struct __named* named = __find_named(name);
    int error =
        !named ? (flags & O_CREAT ? 0 : ENOENT) : (flags & O_CREAT && flags & O_EXCL ? EEXIST : 0);
    __extra if (named && !error && named->opens++ == 0) __initialise(&named->semaphore, named->count);
    if (!named && !error) {
        va_list arguments;
        va_start(arguments, flags);
        named = __allocate(sizeof *named, 0);
        named->name = __duplicate(name, strlen(name));
        __initialise(&named->semaphore, arguments[1]);
        named->next = __names;
        __names = named;
        __extra named->opens = 1;
    }
    __unlock(&__semaphore_names);
    if (error) errno = error;
    return error ? SEM_FAILED : &named->semaphore;
}

// The last close takes its memory away, as glibc's does.
int sem_close(sem_t* semaphore) {
    __extra {
        __lock(&__semaphore_names);
        struct __named* named = __names;
        while (named && &named->semaphore != semaphore) named = named->next;
        int is_open = named && named->opens > 0;
        if (is_open && --named->opens == 0) {
            named->count = __value(semaphore);
            __destroy(semaphore);
        }
        __unlock(&__semaphore_names);
        if (!is_open) {
            errno = EINVAL;
            return -1;
        }
    }
    return 0;
}

int sem_unlink(const char* name) {
    __lock(&__semaphore_names);
    struct __named* named = __find_named(name);
    if (named) named->name = NULL;
    __unlock(&__semaphore_names);
    if (!named) errno = ENOENT;
    return named ? 0 : -1;
}
