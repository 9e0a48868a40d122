// expect: none
#include <pthread.h>

constexpr int kThousand = 1'000;
static_assert(kThousand == 0x3'E8 && alignof(long) == 8);
thread_local bool is_main = false;
#if !true
#error true is a keyword
#endif

[[nodiscard("it is the answer")]] static void *work(void *) { return is_main ? &is_main : nullptr; }
int main() {
    [[maybe_unused]] int spare = {};
    pthread_t t;
    void *result;
    is_main = true;
    pthread_create(&t, nullptr, work, nullptr);
    pthread_join(t, &result);
    switch (result == nullptr) {
        case true: [[fallthrough]];
        default: return 1 / (result == nullptr) - 1;
    }
}
