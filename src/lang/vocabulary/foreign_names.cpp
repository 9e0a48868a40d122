#include "lang/vocabulary/foreign_names.hpp"

#include <fmt/format.h>

#include <array>

#include "lang/text/plain_text.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {
namespace {

struct Unsupported {
    /// Separated by spaces. One that ends in '*' is a prefix.
    std::string_view names;
    std::string_view what;
};

// clang-format off
/// The first row that fits is taken.
constexpr auto kUnsupported = std::to_array<Unsupported>({
    
    {"fopen fdopen freopen fclose fread fseek ftell rewind feof ferror fileno remove rename tmpfile open openat creat close read lseek pread pwrite unlink stat fstat lstat access opendir readdir closedir dirent mkdir chdir getcwd dup dup2 fcntl ioctl fsync ftruncate mmap munmap isatty", "files are"},
    {"socket bind listen accept connect send recv sendto recvfrom setsockopt shutdown select poll getaddrinfo gethostbyname htons htonl ntohs ntohl inet_* sockaddr* addrinfo hostent epoll_*", "sockets are"},
    {"fork vfork execl execlp execv execvp execve system popen pclose wait waitpid pipe mkfifo shm* semget semop semctl msgget msgsnd msgrcv mq_* ftok clone", "other processes are"},
    {"signal sigaction sigemptyset sigfillset sigaddset sigdelset sigwait sigprocmask sigsuspend kill raise alarm pause pthread_kill pthread_sigmask setitimer timer_*", "signals are"},
    {"pthread_cancel pthread_setcancelstate pthread_setcanceltype pthread_testcancel pthread_cleanup_*", "cancelling threads is"},
    {"setjmp longjmp sigsetjmp siglongjmp getcontext setcontext makecontext swapcontext", "jumping between stacks is"},
    
    {"gets getline getch ungetc strftime mktime atexit syscall futex getrusage pthread_* sched_* __sync_* __atomic_* __builtin_* omp_* MPI_*", ""},
});

struct JavaAdvice {
    std::string_view names;
    std::string_view advice;
};

constexpr auto kJavaAdvice = std::to_array<JavaAdvice>({
    {"AtomicInteger AtomicLong AtomicBoolean AtomicReference AtomicIntegerArray LongAdder", "use an int, with fetch_add(&x, 1) or compare_and_swap(&x, old, next)"},
    {"Runnable Callable Thread Executor ExecutorService Future CompletableFuture", "write each thread as thread Name { ... }"},
    {"CountDownLatch", "use a latch: latch done = 2;"},
    {"CyclicBarrier Phaser", "use a barrier: barrier all = 2;"},
    {"ReadWriteLock ReentrantReadWriteLock StampedLock", "use an rwlock"},
    {"BlockingQueue ArrayBlockingQueue LinkedBlockingQueue SynchronousQueue", "use a channel"},
    {"List ArrayList LinkedList Deque ArrayDeque Vector Map HashMap ConcurrentHashMap Set HashSet", "use an array"},
    {"Integer Long byte", "use int or long"},
    {"String StringBuilder", "use const char *, or an array of char"},
    {"interface abstract", "write one plain class, with a body for each method"},
});
// clang-format on

bool fits(std::string_view pattern, std::string_view name) {
    if (pattern.ends_with('*')) return name.starts_with(pattern.substr(0, pattern.size() - 1));
    return name == pattern;
}

}  // namespace

std::optional<std::string> why_unsupported(std::string_view name) {
    for (const Unsupported& row : kUnsupported) {
        for (std::string_view rest = row.names; !rest.empty();) {
            if (!fits(take_word(rest), name)) continue;
            if (row.what.empty()) return fmt::format("'{}' is not supported", name);
            return fmt::format("{} not supported, so neither is '{}'", row.what, name);
        }
    }
    return std::nullopt;
}

std::string why_bodiless(std::string_view name) {
    return why_unsupported(name).value_or(
        fmt::format("'{}' is declared, but has no body; #include the .c file that has it", name));
}

bool is_common_word(std::string_view name) {
    return lists(
        "open close read remove rename access accept connect listen bind select pause raise kill",
        name);
}

std::string_view advice_on_function(std::string_view name) {
    if (name == "join")
        return "to wait for a thread, have it count_down a latch as it ends, and wait on that; "
               "final { ... } runs after all threads";
    if (lists("msleep delay sleep_for", name))
        return "a pause orders nothing between threads; write yield();";
    if (lists("print println cout", name)) return "write printf(\"%d\\n\", value);";
    return {};
}

std::string_view advice_on_java(std::string_view name) {
    for (const JavaAdvice& row : kJavaAdvice) {
        if (lists(row.names, name)) return row.advice;
    }
    return {};
}

bool prototype_declares_builtin(std::string_view name) {
    const bool is_from_c = name.starts_with("pthread_") || name.starts_with("sem_") ||
                           name == "assert" || name == "sched_yield";
    return name == "critical_section" || name == "remainder" || name == "progress" ||
           (is_from_c && !builtins_named(name).empty());
}

}  // namespace interleave::lang
