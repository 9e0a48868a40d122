// The standard input, which is a text that is given with the program. As in stdio, it has a lock.

size_t __input_used;
__mutex __standard_input;

void __require_stdin(FILE* stream) {
    if (stream != stdin) __refuse("files are not supported, so only stdin can be read");
}

int vscanf(const char* format, va_list arguments) {
    const char* text = __input();
    size_t used;
    __lock(&__standard_input);
    int assigned = __scan(text + __input_used, format, arguments, &used);
    __input_used += used;
    __unlock(&__standard_input);
    return assigned;
}

int scanf(const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    return vscanf(format, arguments);
}

int fscanf(FILE* stream, const char* format, ...) {
    __require_stdin(stream);
    va_list arguments;
    va_start(arguments, format);
    return vscanf(format, arguments);
}

int getchar(void) {
    const char* text = __input();
    __lock(&__standard_input);
    unsigned char letter = text[__input_used];
    if (letter) __input_used++;
    __unlock(&__standard_input);
    return letter ? letter : EOF;
}

int fgetc(FILE* stream) {
    __require_stdin(stream);
    return getchar();
}

int getc(FILE* stream) {
    return fgetc(stream);
}

char* fgets(char* line, int size, FILE* stream) {
    __require_stdin(stream);
    const char* text = __input();
    int length = 0;
    __lock(&__standard_input);
    for (char letter = 0; length + 1 < size && letter != '\n' && (letter = text[__input_used]);
         __input_used++)
        line[length++] = letter;
    __unlock(&__standard_input);
    if (length == 0 && size != 1) return NULL;
    line[length] = 0;
    return line;
}
