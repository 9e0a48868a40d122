// The parts of <stdlib.h> that need nothing from the machine: numbers, sorting and searching.

typedef struct {
    int quot, rem;
} div_t;

typedef struct {
    long quot, rem;
} ldiv_t;

int abs(int n) {
    return n < 0 ? -n : n;
}

long labs(long n) {
    return n < 0 ? -n : n;
}

long long llabs(long long n) {
    return n < 0 ? -n : n;
}

div_t div(int a, int b) {
    return (div_t){a / b, a % b};
}

ldiv_t ldiv(long a, long b) {
    return (ldiv_t){a / b, a % b};
}

char* getenv(const char* name) {
    __assume("the environment has no variables");
    return NULL;
}

// What is no digit in any base gives 36.
int __digit_value(int c) {
    return isdigit(c) ? c - '0' : isalpha(c) ? (c | 32) - 'a' + 10 : 36;
}

unsigned long __apply_sign(unsigned long n, int negative, int overflowed, int is_signed) {
    unsigned long limit = is_signed ? (unsigned long)LONG_MAX + negative : ~0UL;
    if (!overflowed && n <= limit) return negative ? -n : n;
    errno = ERANGE;
    return limit;
}

unsigned long __parse_integer(const char* s, char** end, int base, int is_signed) {
    if (base < 0 || base == 1 || base > 36) {
        errno = EINVAL;
        return 0;
    }
    const char* after = s;
    char c;
    while (isspace(c = *s)) s++;
    int negative = c == '-';
    if (negative || c == '+') c = *++s;
    if (c == '0' && (base == 0 || base == 16)) {
        after = ++s;
        c = *s;
        if ((c | 32) == 'x') {
            base = 16;
            c = *++s;
        }
        if (!base) base = 8;
    }
    if (!base) base = 10;
    unsigned long n = 0;
    int overflowed = 0;
    for (int digit; (digit = __digit_value(c)) < base; c = *s) {
        overflowed |= n > (~0UL - digit) / base;
        n = n * base + digit;
        after = ++s;
    }
    if (end) *end = (char*)after;
    return __apply_sign(n, negative, overflowed, is_signed);
}

long strtol(const char* s, char** end, int base) {
    return (long)__parse_integer(s, end, base, 1);
}

long long strtoll(const char* s, char** end, int base) {
    return strtol(s, end, base);
}

unsigned long strtoul(const char* s, char** end, int base) {
    return __parse_integer(s, end, base, 0);
}

unsigned long long strtoull(const char* s, char** end, int base) {
    return strtoul(s, end, base);
}

// Not through strtol, whose bases and prefixes would be expanded at every call.
long atol(const char* s) {
    char c;
    while (isspace(c = *s)) s++;
    int negative = c == '-', overflowed = 0;
    if (negative || c == '+') c = *++s;
    unsigned long n = 0;
    for (; isdigit(c); c = *++s) {
        overflowed |= n > (~0UL - (c - '0')) / 10;
        n = n * 10 + (c - '0');
    }
    return (long)__apply_sign(n, negative, overflowed, 1);
}

int atoi(const char* s) {
    return (int)atol(s);
}

long long atoll(const char* s) {
    return atol(s);
}

double atof(const char* s) {
    return strtod(s, NULL);
}

float strtof(const char* s, char** end) {
    double wide = strtod(s, end);
    float narrow = (float)wide;
    // Rounding lost something, and ended outside the normal floats.
    float size = narrow < 0 ? -narrow : narrow;
    if (narrow != wide && (size > 3.40282347e38f || size < 1.17549435e-38f)) errno = ERANGE;
    return narrow;
}

void* bsearch(const void* key, const void* base, size_t count, size_t size,
              int (*compare)(const void*, const void*)) {
    for (size_t low = 0, high = count; low < high;) {
        size_t middle = (low + high) / 2;
        const char* item = (const char*)base + middle * size;
        int order = compare(key, item);
        if (!order) return (void*)item;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}

long __load_unit(const void* p, int unit) {
    if (unit == 8) return *(const long*)p;
    return unit == 4 ? *(const int*)p : *(const char*)p;
}

void __store_unit(void* p, int unit, long value) {
    if (unit == 8)
        *(long*)p = value;
    else if (unit == 4)
        *(int*)p = (int)value;
    else
        *(char*)p = (char)value;
}

// Puts the last of count + 1 items first. A column at a time needs no buffer, and half the accesses
// of swaps.
void __rotate_items(char* first, size_t count, size_t size) {
    int unit = size % 8 == 0 && __is_aligned(first, 8)   ? 8
               : size % 4 == 0 && __is_aligned(first, 4) ? 4
                                                         : 1;
    for (size_t column = 0; column < size; column += unit) {
        char* p = first + count * size + column;
        long last = __load_unit(p, unit);
        for (size_t left = count; left; left--, p -= size) __copy_unit(p, p - size, unit);
        __store_unit(p, unit, last);
    }
}

void qsort(void* base, size_t count, size_t size, int (*compare)(const void*, const void*)) {
    char* items = base;
    for (size_t next = 1; next < count; next++) {
        size_t low = 0, high = next;
        while (low < high) {
            size_t middle = (low + high) / 2;
            // Asked as glibc asks, so that a comparison that returns `a > b` sorts here too.
            if (compare(items + middle * size, items + next * size) > 0)
                high = middle;
            else
                low = middle + 1;
        }
        if (low < next) __rotate_items(items + low * size, next - low, size);
    }
}
