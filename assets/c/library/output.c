// Output. The streams are numbered as their file descriptors are.

typedef struct __file FILE;
FILE* const stdin = (FILE*)3;
FILE* const stdout = (FILE*)1;
FILE* const stderr = (FILE*)2;

int printf(const char* format, ...) {
    return __print(1, format, __rest);
}

int fprintf(FILE* stream, const char* format, ...) {
    return __print(stream, format, __rest);
}

int dprintf(int stream, const char* format, ...) {
    return __print(stream, format, __rest);
}

int vprintf(const char* format, va_list values) {
    return __print_list(1, format, values);
}

int vfprintf(FILE* stream, const char* format, va_list values) {
    return __print_list(stream, format, values);
}

int sprintf(char* buffer, const char* format, ...) {
    return __format(buffer, INT_MAX, format, __rest);
}

int snprintf(char* buffer, size_t size, const char* format, ...) {
    return __format(buffer, size, format, __rest);
}

int vsprintf(char* buffer, const char* format, va_list values) {
    return __format_list(buffer, INT_MAX, format, values);
}

int vsnprintf(char* buffer, size_t size, const char* format, va_list values) {
    return __format_list(buffer, size, format, values);
}

int puts(const char* text) {
    return __print(1, "%s\n", text);
}

int fputs(const char* text, FILE* stream) {
    __print(stream, "%s", text);
    return 1;
}

int fputc(int letter, FILE* stream) {
    __print(stream, "%c", letter);
    return (unsigned char)letter;
}

int putc(int letter, FILE* stream) {
    return fputc(letter, stream);
}

int putchar(int letter) {
    return fputc(letter, stdout);
}

// %Y is ours: that many bytes, zeros included.
size_t fwrite(const void* items, size_t size, size_t count, FILE* stream) {
    __print(stream, "%.*Y", size * count, items);
    return count;
}

ssize_t write(int stream, const void* bytes, size_t count) {
    if (stream != 1 && stream != 2) __refuse("files are not supported, so neither is 'write'");
    return __print(stream, "%.*Y", count, bytes);
}

void perror(const char* text) {
    if (text && *text) {
        __print(2, "%s: %s\n", text, strerror(errno));
    } else {
        __print(2, "%s\n", strerror(errno));
    }
}

// Nothing is buffered.
int fflush(FILE* stream) {
    return 0;
}

void setbuf(FILE* stream, char* buffer) {}

int setvbuf(FILE* stream, char* buffer, int mode, size_t size) {
    return 0;
}
