// getopt and getopt_long, with glibc's messages and its moving of operands to the end.

struct option {
    const char* name;
    int has_arg;
    int* flag;
    int val;
};

char* optarg;
int optind = 1;
int opterr = 1;
int optopt = '?';

// The letters left in a group such as -abc, or NULL between words.
char* __getopt_letters;
// The operands passed over so far are argv[from] to argv[to - 1]. Both are 0 before the first call.
int __getopt_from;
int __getopt_to;

// Moves the options in argv[to] to argv[end - 1] in front of the operands that start at from.
void __getopt_permute(char** argv, int from, int to, int end) {
    for (; from < to && to < end; from++, to++) {
        char* word = argv[to];
        for (int i = to; i > from; i--) argv[i] = argv[i - 1];
        argv[from] = word;
    }
}

// Gives 0 with __getopt_letters at the next option, or else what getopt is to return.
int __getopt_advance(int argc, char** argv, char mode) {
    int at = optind, from = __getopt_from, to = __getopt_to;
    optarg = NULL;
    if (!from) optopt = 0;
    if (!from || !at) {
        from = to = 1;
        if (!at) at = 1;
    } else if (__getopt_letters) {
        return 0;
    }
    // The caller may have wound optind back.
    if (from > at) from = at;
    if (to > at) to = at;

    char* letters = NULL;
    int result = -1;
    for (int ended = 0;;) {
        __getopt_permute(argv, from, to, at);
        from += at - to;
        to = at;
        if (ended || at >= argc) {
            at = from;
            break;
        }
        char* word = argv[at];
        char second = word[0] == '-' ? word[1] : 0;
        if (second == '-' && !word[2]) {
            ended = 1;
            at++;
        } else if (second) {
            letters = word + 1;
            result = 0;
            break;
        } else if (mode == '+') {
            break;
        } else if (mode == '-') {
            optarg = word;
            at++;
            result = 1;
            break;
        } else {
            to = ++at;
        }
    }
    __getopt_letters = letters;
    __getopt_from = from;
    __getopt_to = to;
    optind = at;
    return result;
}

int __getopt_short(int argc, char* const* argv, const char* options) {
    char* rest = __getopt_letters;
    char letter = *rest++;
    if (!*rest) rest = NULL;
    const char* known = letter == ':' || letter == ';' ? NULL : strchr(options, letter);
    int at = optind, missing = 0;
    if (known && known[1] == ':') {
        if (rest)
            optarg = rest;
        else if (known[2] != ':' && !(missing = at + 1 >= argc))
            optarg = argv[++at];
        rest = NULL;
    }
    __getopt_letters = rest;
    if (!rest) optind = at + 1;
    if (known && !missing) return letter;

    optopt = letter;
    if (*options == ':') return missing ? ':' : '?';
    if (opterr && missing)
        fprintf(stderr, "%s: option requires an argument -- '%c'\n", argv[0], letter);
    else if (opterr)
        fprintf(stderr, "%s: invalid option -- '%c'\n", argv[0], letter);
    return '?';
}

int getopt(int argc, char* const* argv, const char* options) {
    if (argc < 1) return -1;
    char mode = *options;
    int result = __getopt_advance(argc, (char**)argv, mode);
    return result ? result : __getopt_short(argc, argv, options + (mode == '+' || mode == '-'));
}

int __getopt_differ(const struct option* a, const struct option* b) {
    return a->has_arg != b->has_arg || a->flag != b->flag || a->val != b->val;
}

// The option that the first n letters of word name or abbreviate. Complains if given a program.
const struct option* __getopt_find(const struct option* table, const char* word, size_t n,
                                   const char* program) {
    const struct option* first = NULL;
    int ambiguous = 0;
    for (const char* name; (name = table->name); table++) {
        if (strncmp(name, word, n)) continue;
        if (!name[n]) return table;
        if (first)
            ambiguous |= __getopt_differ(first, table);
        else
            first = table;
    }
    if (first && !ambiguous) return first;
    if (program && first) {
        fprintf(stderr, "%s: option '--%s' is ambiguous; possibilities:", program, word);
        for (table = first; table->name; table++)
            if (!strncmp(table->name, word, n) && (table == first || __getopt_differ(first, table)))
                fprintf(stderr, " '--%s'", table->name);
        fprintf(stderr, "\n");
    } else if (program) {
        fprintf(stderr, "%s: unrecognized option '--%s'\n", program, word);
    }
    return NULL;
}

int __getopt_long(int argc, char* const* argv, char* word, int quiet, const struct option* table,
                  int* index) {
    const char* program = !quiet && opterr ? argv[0] : NULL;
    size_t n = 0;
    char stop;
    while ((stop = word[n]) && stop != '=') n++;
    __getopt_letters = NULL;
    int at = ++optind;
    const struct option* found = __getopt_find(table, word, n, program);
    if (!found) {
        optopt = 0;
        return '?';
    }
    int has_arg = found->has_arg, value = found->val;
    if (stop ? has_arg == no_argument : has_arg == required_argument && at >= argc) {
        if (program && stop)
            fprintf(stderr, "%s: option '--%s' doesn't allow an argument\n", program, found->name);
        else if (program)
            fprintf(stderr, "%s: option '--%s' requires an argument\n", program, found->name);
        optopt = value;
        return quiet && !stop ? ':' : '?';
    }
    if (stop) {
        optarg = word + n + 1;
    } else if (has_arg == required_argument) {
        optarg = argv[at];
        optind = at + 1;
    }
    if (index) *index = (int)(found - table);
    int* flag = found->flag;
    if (!flag) return value;
    *flag = value;
    return 0;
}

int getopt_long(int argc, char* const* argv, const char* options, const struct option* table,
                int* index) {
    if (argc < 1) return -1;
    char mode = *options;
    options += mode == '+' || mode == '-';
    int result = __getopt_advance(argc, (char**)argv, mode);
    if (result) return result;
    char* letters = __getopt_letters;
    if (table && *letters == '-' && letters == argv[optind] + 1)
        return __getopt_long(argc, argv, letters + 1, *options == ':', table, index);
    return __getopt_short(argc, argv, options);
}
