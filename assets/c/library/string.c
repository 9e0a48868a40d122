// <string.h> and <strings.h>. Each access is a step that can race, so bytes are kept once read.

// The widest unit that fits, so that a pointer is copied whole.
int __unit(const void* a, const void* b, size_t n) {
    if (n >= 8 && __is_aligned(a, 8) && __is_aligned(b, 8)) return 8;
    if (n >= 4 && __is_aligned(a, 4) && __is_aligned(b, 4)) return 4;
    return 1;
}

void __copy_unit(void* to, const void* from, int unit) {
    if (unit == 8)
        *(long*)to = *(const long*)from;
    else if (unit == 4)
        *(int*)to = *(const int*)from;
    else
        *(char*)to = *(const char*)from;
}

void __require_apart(const void* to, size_t written, const void* from, size_t read) {
    if (written && read && (__starts_inside(to, from, read) || __starts_inside(from, to, written)))
        __undefined("the source and the destination overlap; use memmove");
}

int __are_in_one_block(const void* a, const void* b) {
    return __bits(a) >> 26 == __bits(b) >> 26;
}

void* __copy_forward(void* to, const void* from, size_t n) {
    char* t = to;
    const char* f = from;
    while (n) {
        int unit = __unit(t, f, n);
        __copy_unit(t, f, unit);
        t += unit;
        f += unit;
        n -= unit;
    }
    return to;
}

void* memcpy(void* to, const void* from, size_t n) {
    __extra if (to != from) __require_apart(to, n, from, n);
    return __copy_forward(to, from, n);
}

void* memmove(void* to, const void* from, size_t n) {
    if (!__starts_inside(to, from, n)) return __copy_forward(to, from, n);
    char* t = to;
    const char* f = from;
    while (n) {
        int unit = __unit(t + n, f + n, n);
        n -= unit;
        __copy_unit(t + n, f + n, unit);
    }
    return to;
}

void* memset(void* to, int c, size_t n) {
    char* t = to;
    long pattern = (long)((unsigned char)c * 0x0101010101010101UL);
    while (n) {
        int unit = 1;
        if (n >= 8 && __is_aligned(t, 8)) {
            *(long*)t = pattern;
            unit = 8;
        } else if (n >= 4 && __is_aligned(t, 4)) {
            *(int*)t = (int)pattern;
            unit = 4;
        } else {
            *t = (char)pattern;
        }
        t += unit;
        n -= unit;
    }
    return to;
}

int memcmp(const void* a, const void* b, size_t n) {
    for (size_t i = 0; i < n; i++) {
        int difference = ((const unsigned char*)a)[i] - ((const unsigned char*)b)[i];
        if (difference) return difference;
    }
    return 0;
}

void* memchr(const void* s, int c, size_t n) {
    for (const char* p = s; n; n--, p++)
        if (*p == (char)c) return (void*)p;
    return NULL;
}

void bzero(void* to, size_t n) {
    memset(to, 0, n);
}

void bcopy(const void* from, void* to, size_t n) {
    memmove(to, from, n);
}

size_t strlen(const char* s) {
    size_t n = 0;
    while (s[n]) n++;
    return n;
}

size_t strnlen(const char* s, size_t limit) {
    size_t n = 0;
    while (n < limit && s[n]) n++;
    return n;
}

size_t __length_read(const char* s, size_t limit) {
    size_t n = strnlen(s, limit);
    return n < limit ? n + 1 : n;
}

char* stpcpy(char* to, const char* from) {
    __extra if (__are_in_one_block(to, from)) {
        size_t n = strlen(from) + 1;
        __require_apart(to, n, from, n);
    }
    for (;; to++) {
        char c = *from++;
        *to = c;
        if (!c) return to;
    }
}

char* strcpy(char* to, const char* from) {
    stpcpy(to, from);
    return to;
}

char* strncpy(char* to, const char* from, size_t n) {
    __extra if (__are_in_one_block(to, from)) __require_apart(to, n, from, __length_read(from, n));
    char c = 1;
    for (size_t i = 0; i < n; i++) {
        if (c) c = from[i];
        to[i] = c;
    }
    return to;
}

char* strcat(char* to, const char* from) {
    stpcpy(to + strlen(to), from);
    return to;
}

char* strncat(char* to, const char* from, size_t n) {
    char* end = to + strlen(to);
    __extra if (__are_in_one_block(to, from))
        __require_apart(to, end - to + strnlen(from, n) + 1, from, __length_read(from, n));
    for (char c; n && (c = *from++); n--) *end++ = c;
    *end = 0;
    return to;
}

int strcmp(const char* a, const char* b) {
    for (;;) {
        unsigned char x = *a++, y = *b++;
        if (x != y || !x) return x - y;
    }
}

int strncmp(const char* a, const char* b, size_t n) {
    for (; n; n--) {
        unsigned char x = *a++, y = *b++;
        if (x != y || !x) return x - y;
    }
    return 0;
}

int strncasecmp(const char* a, const char* b, size_t n) {
    for (; n; n--) {
        int x = tolower((unsigned char)*a++), y = tolower((unsigned char)*b++);
        if (x != y || !x) return x - y;
    }
    return 0;
}

int strcasecmp(const char* a, const char* b) {
    return strncasecmp(a, b, (size_t)-1);
}

char* strchr(const char* s, int wanted) {
    for (;; s++) {
        char c = *s;
        if (c == (char)wanted) return (char*)s;
        if (!c) return NULL;
    }
}

char* strrchr(const char* s, int wanted) {
    for (const char* last = NULL;; s++) {
        char c = *s;
        if (c == (char)wanted) last = s;
        if (!c) return (char*)last;
    }
}

char* strstr(const char* s, const char* wanted) {
    char first = *wanted;
    if (!first) return (char*)s;
    for (char c; (c = *s); s++) {
        if (c != first) continue;
        size_t i = 1;
        while ((c = wanted[i]) && c == s[i]) i++;
        if (!c) return (char*)s;
    }
    return NULL;
}

size_t strspn(const char* s, const char* set) {
    size_t n = 0;
    for (char c; (c = s[n]) && strchr(set, c);) n++;
    return n;
}

size_t strcspn(const char* s, const char* set) {
    size_t n = 0;
    for (char c; (c = s[n]) && !strchr(set, c);) n++;
    return n;
}

char* strpbrk(const char* s, const char* set) {
    for (char c; (c = *s); s++)
        if (strchr(set, c)) return (char*)s;
    return NULL;
}

char* strtok_r(char* s, const char* separators, char** rest) {
    char* token = NULL;
    if (!s) s = *rest;
    for (char c; (c = *s); s++) {
        if (!strchr(separators, c)) {
            if (!token) token = s;
        } else if (token) {
            *s++ = 0;
            break;
        }
    }
    *rest = s;
    return token;
}

// Shared by all threads, as in glibc, so that two callers race.
char* __strtok_rest;

char* strtok(char* s, const char* separators) {
    return strtok_r(s, separators, &__strtok_rest);
}

char* strsep(char** rest, const char* separators) {
    char* token = *rest;
    if (!token) return NULL;
    char* end = strpbrk(token, separators);
    if (end) *end++ = 0;
    *rest = end;
    return token;
}

char* __duplicate(const char* s, size_t n) {
    char* copy = __allocate(n + 1, 0);
    for (size_t i = 0; i < n; i++) copy[i] = s[i];
    copy[n] = 0;
    return copy;
}

char* strdup(const char* s) {
    __assume("`malloc` never fails");
    return __duplicate(s, strlen(s));
}

char* strndup(const char* s, size_t limit) {
    __assume("`malloc` never fails");
    return __duplicate(s, strnlen(s, limit));
}

char* strerror(int code) {
    switch (code) {
        case 0: return "Success";
        case EPERM: return "Operation not permitted";
        case ENOENT: return "No such file or directory";
        case ESRCH: return "No such process";
        case EINTR: return "Interrupted system call";
        case EIO: return "Input/output error";
        case EBADF: return "Bad file descriptor";
        case EAGAIN: return "Resource temporarily unavailable";
        case ENOMEM: return "Cannot allocate memory";
        case EACCES: return "Permission denied";
        case EFAULT: return "Bad address";
        case EBUSY: return "Device or resource busy";
        case EEXIST: return "File exists";
        case EINVAL: return "Invalid argument";
        case EDOM: return "Numerical argument out of domain";
        case ERANGE: return "Numerical result out of range";
        case EDEADLK: return "Resource deadlock avoided";
        case ENOSYS: return "Function not implemented";
        case EOVERFLOW: return "Value too large for defined data type";
        case ENOTSUP: return "Operation not supported";
        case ETIMEDOUT: return "Connection timed out";
        case ECANCELED: return "Operation canceled";
        case EOWNERDEAD: return "Owner died";
        case ENOTRECOVERABLE: return "State not recoverable";
        default: return "Unknown error";
    }
}
