// <ctype.h> in the "C" locale. The tests give 0 or 1.

int isdigit(int c) {
    return (unsigned)c - '0' < 10;
}

int isupper(int c) {
    return (unsigned)c - 'A' < 26;
}

int islower(int c) {
    return (unsigned)c - 'a' < 26;
}

int isalpha(int c) {
    return islower(c | 32);
}

int isalnum(int c) {
    return isalpha(c) | isdigit(c);
}

int isxdigit(int c) {
    return isdigit(c) | ((unsigned)(c | 32) - 'a' < 6);
}

int isspace(int c) {
    return (c == ' ') | ((unsigned)c - '\t' < 5);
}

int isblank(int c) {
    return (c == ' ') | (c == '\t');
}

int isprint(int c) {
    return (unsigned)c - ' ' < 95;
}

int isgraph(int c) {
    return (unsigned)c - '!' < 94;
}

int ispunct(int c) {
    return isgraph(c) & !isalnum(c);
}

int iscntrl(int c) {
    return ((unsigned)c < 32) | (c == 127);
}

int isascii(int c) {
    return (unsigned)c < 128;
}

int toupper(int c) {
    return c - 32 * islower(c);
}

int tolower(int c) {
    return c + 32 * isupper(c);
}
