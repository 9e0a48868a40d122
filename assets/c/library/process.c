// The heap, ending, chance and time. A parameter named `__ignored` costs no steps for chance or
// clocks.

void* malloc(size_t size) {
    return __allocate(size);
}

void* calloc(size_t count, size_t size) {
    return __allocate((count | size) >> 32 && count && size ? LONG_MAX : count * size);
}

void free(void* block) {
    __free(block);
}

void* realloc(void* block, size_t size) {
    if (block && size == 0) {
        __free(block);
        return NULL;
    }
    void* moved = __allocate(size);
    if (block) {
        size_t old = __block_size(block);
        memcpy(moved, block, old < size ? old : size);
        __free(block);
    }
    return moved;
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
    return 999 + __self();
}

int get_nprocs(void) {
    return 2;
}

long sysconf(int name) {
    if (name != _SC_NPROCESSORS_ONLN && name != _SC_NPROCESSORS_CONF)
        __refuse("'sysconf' is supported only for the number of processors");
    return 2;
}

int rand(void) {
    return __pick(RAND_MAX + 1L);
}

long random(void) {
    return __pick(RAND_MAX + 1L);
}

long lrand48(void) {
    return __pick(RAND_MAX + 1L);
}

int rand_r(__place unsigned* seed) {
    return __pick(RAND_MAX + 1L);
}

double drand48(void) {
    return __pick(RAND_MAX + 1L) / (RAND_MAX + 1.0);
}

void srand(unsigned __ignored) {}

void srandom(unsigned __ignored) {}

void srand48(long __ignored) {}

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
    return __yield();
}

int usleep(useconds_t __ignored) {
    return __yield();
}

int nanosleep(__place struct timespec* duration, __place struct timespec* left) {
    return __yield();
}

int __read_clock(void) {
    __note("clocks always read zero here, so a loop that waits for time to pass never ends");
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
    return __read_clock();
}

int clock_gettime(clockid_t clock, __place struct timespec* now) {
    now->tv_sec = now->tv_nsec = 0;
    return __read_clock();
}

int timespec_get(__place struct timespec* now, int base) {
    clock_gettime(0, now);
    return base;
}
