// sscanf and vsscanf.

void __scan_store(void* to, int size, unsigned long value) {
    if (size == 8)
        *(long*)to = (long)value;
    else if (size == 4)
        *(int*)to = (int)value;
    else if (size == 2)
        *(short*)to = (short)value;
    else
        *(char*)to = (char)value;
}

// Whether c is among the characters and ranges in the n bytes at set.
int __scan_in_set(unsigned char c, const char* set, size_t n) {
    unsigned char before = 0;
    for (size_t i = 0; i < n; i++) {
        unsigned char member = set[i], last;
        if (member == '-' && i && i + 1 < n && before <= (last = set[i + 1])) {
            if (before <= c && c <= last) return 1;
        } else if (c == member) {
            return 1;
        }
        before = member;
    }
    return 0;
}

// Gives how many characters the number took. A size of 0 stores nothing.
size_t __scan_real(const char* s, size_t width, void* to, int size) {
    // strtod knows no width, so a narrow field is copied.
    char *copy = width < INT_MAX ? __duplicate(s, strnlen(s, width)) : NULL, *end;
    if (copy) s = copy;
    double value = strtod(s, &end);
    size_t n = end - s;
    if (copy) free(copy);
    if (n && size == 8)
        *(double*)to = value;
    else if (n && size)
        *(float*)to = (float)value;
    return n;
}

// One function, so that the cursors and the character in hand stay out of memory.
// Sets how many characters it took.
int __scan(const char* input, const char* format, va_list arguments, __place size_t* used) {
    const char* s = input;
    char c = *s;
    int assigned = 0;
    *used = 0;
    for (char f; (f = *format++);) {
        if (isspace(f)) {
            while (isspace(c)) c = *++s;
            continue;
        }
        int literal = f != '%', wanted = 1, size = 4;
        size_t width = 0;
        if (!literal) {
            f = *format++;
            if (f == '*') {
                wanted = 0;
                f = *format++;
            }
            for (; isdigit(f); f = *format++) width = width * 10 + (f - '0');
            for (; f == 'h' || f == 'l' || f == 'z' || f == 'j' || f == 't'; f = *format++)
                size = f == 'h' ? size / 2 : 8;
            if (!f) break;
            if (!width) width = f == 'c' ? 1 : INT_MAX;
            if (f != 'c' && f != '[' && f != 'n')
                while (isspace(c)) c = *++s;
        }
        if (!c && (literal || f != 'n')) {
            if (!assigned) assigned = EOF;
            break;
        }
        if (literal || f == '%') {
            if (c != f) break;
            c = *++s;
            continue;
        }

        char* to = wanted ? va_arg(arguments, void*) : NULL;
        size_t n = 0;
        char lower = f | 32;
        if (f == 'c' || f == 's' || f == '[') {
            const char* set = NULL;
            size_t members = 0;
            int negated = 0;
            if (f == '[') {
                negated = *format == '^';
                set = format + negated;
                for (char m; (m = set[members]) != ']' || !members; members++)
                    if (!m) return assigned;
                format = set + members + 1;
            }
            for (; c && n < width; n++, c = *++s) {
                if (set ? __scan_in_set(c, set, members) == negated : f == 's' && isspace(c)) break;
                if (wanted) to[n] = c;
            }
            if (!n) break;
            if (wanted && f != 'c') to[n] = 0;
        } else if (lower == 'f' || lower == 'e' || lower == 'g' || lower == 'a') {
            n = __scan_real(s, width, to, wanted ? size : 0);
            if (!n) break;
            s += n;
            c = *s;
        } else {
            unsigned long value = s - input;
            if (f != 'n') {
                int base = f == 'd' || f == 'u' ? 10 : f == 'o' ? 8 : lower == 'x' ? 16 : 0;
                if (!base && f != 'i') break;
                int negative = c == '-', overflowed = 0;
                if (negative || c == '+') {
                    width--;
                    c = *++s;
                }
                if (width && c == '0' && (base == 0 || base == 16)) {
                    n = 1;
                    c = *++s;
                    if (--width && (c | 32) == 'x') {
                        base = 16;
                        width--;
                        c = *++s;
                    }
                    if (!base) base = 8;
                }
                if (!base) base = 10;
                value = 0;
                for (int digit; width && (digit = __digit_value(c)) < base; width--, c = *++s) {
                    overflowed |= value > (~0UL - digit) / base;
                    value = value * base + digit;
                    n = 1;
                }
                if (!n) break;
                value = __apply_sign(value, negative, overflowed, f == 'd' || f == 'i');
            }
            if (wanted) __scan_store(to, size, value);
        }
        assigned += wanted && f != 'n';
    }
    *used = s - input;
    return assigned;
}

int vsscanf(const char* input, const char* format, va_list arguments) {
    size_t used;
    return __scan(input, format, arguments, &used);
}

int sscanf(const char* input, const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int assigned = vsscanf(input, format, arguments);
    va_end(arguments);
    return assigned;
}
