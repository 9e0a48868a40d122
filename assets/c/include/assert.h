// Read afresh each time, as NDEBUG may have changed.
#undef assert
#ifdef NDEBUG
#define assert(...) ((void)0)
#else
#define assert(...) __assert(__VA_ARGS__)
#endif

#define static_assert _Static_assert
