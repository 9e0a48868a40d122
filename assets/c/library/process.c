// The heap, ending, chance and time. A parameter named `__ignored` costs no steps for chance or
// clocks.

// `__allocate` is told whether to fill the block with zeros.
void* malloc(size_t size) {
    __assume("`malloc` never fails");
    return __allocate(size, 0);
}

void* calloc(size_t count, size_t size) {
    __assume("`malloc` never fails");
    return __allocate((count | size) >> 32 && count && size ? LONG_MAX : count * size, 1);
}

void free(void* block) {
    __free(block);
}

void* realloc(void* block, size_t size) {
    if (block && size == 0) {
        __free(block);
        return NULL;
    }
    void* moved = malloc(size);
    if (block) {
        size_t old = __block_size(block);
        __copy_forward(moved, block, old < size ? old : size);
        __free(block);
    }
    return moved;
}

// Fails if the value was never written.
void __use(long value) {
    if (value) {
    }
}

int __is_aligned(const void* pointer, int size) {
    return (__bits(pointer) & (size - 1)) == 0;
}

int __starts_inside(const void* pointer, const void* start, size_t size) {
    return __bits(pointer) - __bits(start) < size;
}

double strtod(const char* text, __place char** end) {
    if (end) *end = (char*)text + __measure_real(text);
    return __parse_real(text);
}

void exit(int code) {
    __exit(code);
}

void _exit(int code) {
    __exit(code);
}

void _Exit(int code) {
    __exit(code);
}

void abort(void) {
    __assert(0);
}

pid_t getpid(void) {
    return 1000;
}

pid_t gettid(void) {
    return 999 + __thread_number();
}

int get_nprocs(void) {
    __assume("there are 2 processors");
    return 2;
}

long sysconf(int name) {
    if (name != _SC_NPROCESSORS_ONLN && name != _SC_NPROCESSORS_CONF)
        __refuse("'sysconf' is supported only for the number of processors");
    __assume("there are 2 processors");
    return 2;
}

int rand(void) {
    return __pick(RAND_MAX + 1L);
}

long random(void) {
    return __pick(RAND_MAX + 1L);
}

// The scheduler picks the values. A generator's state is still read and written, by the `__stir_`
// of its name, so that threads which share one race.
void __stir_rand_r(__place unsigned* seed) {
    unsigned old = *seed;
    __use(old);
    // It changes, but only once, or a loop that draws would never come round to the same state.
    *seed = old | 1U << 31;
}

int rand_r(__place unsigned* seed) {
    __extra __stir_rand_r(seed);
    return __pick(RAND_MAX + 1L);
}

int __state_of_drand48;

void __stir_drand48(void) {
    __state_of_drand48 = 0;
}

void __stir_lrand48(void) {
    __stir_drand48();
}

long lrand48(void) {
    __extra __stir_drand48();
    return __pick(RAND_MAX + 1L);
}

double drand48(void) {
    __extra __stir_drand48();
    return __pick(RAND_MAX + 1L) / (RAND_MAX + 1.0);
}

void srand(unsigned __ignored) {}

void srandom(unsigned __ignored) {}

void srand48(long __ignored) {
    __extra __stir_drand48();
}

typedef long time_t;
typedef long clock_t;
typedef int clockid_t;
typedef long suseconds_t;
typedef unsigned useconds_t;

struct timespec {
    time_t tv_sec;
    long tv_nsec;
};

struct timeval {
    time_t tv_sec;
    suseconds_t tv_usec;
};

struct timezone {
    int tz_minuteswest;
    int tz_dsttime;
};

unsigned sleep(unsigned __ignored) {
    __extra __use(__ignored);
    return __yield();
}

int usleep(useconds_t __ignored) {
    __extra __use(__ignored);
    return __yield();
}

int __is_malformed(__place struct timespec* time) {
    __use(time->tv_sec);
    return (unsigned long)time->tv_nsec >= 1000000000;
}

int nanosleep(__place struct timespec* duration, __place struct timespec* left) {
    __extra if (__is_malformed(duration) || duration->tv_sec < 0) {
        errno = EINVAL;
        return -1;
    }
    return __yield();
}

int __read_clock(void) {
    __note("clocks stand still here: every reading gives the same time, even after a sleep");
    __assume("clocks stand still");
    return 0;
}

_Atomic int __clock_phase;

// A deadline is made by adding to the time, and only late in a second does that need a carry. So in
// a program that has deadlines, the scheduler picks one end of the second or the other.
int __is_late_in_second(void) {
    if (__uses("pthread_cond_timedwait pthread_mutex_timedlock pthread_rwlock_timedrdlock "
               "pthread_rwlock_timedwrlock sem_timedwait cnd_timedwait mtx_timedlock")) {
        if (!__clock_phase)
            __sync_val_compare_and_swap(
                &__clock_phase, 0,
                1 + __choose("where the clock stands|at the start of a second|at the end of a second"));
        return __clock_phase == 2;
    }
    return 0;
}

time_t time(__place time_t* now) {
    if (now) *now = 0;
    return __read_clock();
}

clock_t clock(void) {
    return __read_clock();
}

double omp_get_wtime(void) {
    return __read_clock();
}

double difftime(time_t end, time_t start) {
    return end - start;
}

int gettimeofday(__place struct timeval* now, void* zone) {
    now->tv_sec = now->tv_usec = 0;
    __extra if (__is_late_in_second()) now->tv_usec = 999999;
    return __read_clock();
}

int clock_gettime(clockid_t clock, __place struct timespec* now) {
    now->tv_sec = now->tv_nsec = 0;
    __extra if (__is_late_in_second()) now->tv_nsec = 999999999;
    return __read_clock();
}

int timespec_get(__place struct timespec* now, int base) {
    clock_gettime(0, now);
    return base;
}
