#include "lang/spellings.hpp"

#include <algorithm>
#include <array>

namespace interleave::lang {
namespace {

struct TypeSpelling {
    Type type;
    std::string_view spellings;
    std::string_view initializers;
};

// clang-format off
constexpr auto kTypes = std::to_array<TypeSpelling>({
    {Type::Void, "void", ""},
    {Type::Int, "int", ""},
    {Type::Bool, "bool boolean", ""},
    {Type::Mutex, "mutex mutex_t pthread_mutex_t", "PTHREAD_MUTEX_INITIALIZER MUTEX_INITIALIZER"},
    {Type::RecursiveMutex, "recursive_mutex", ""},
    {Type::Spinlock, "spinlock", ""},
    {Type::Semaphore, "semaphore Semaphore sem_t", ""},
    {Type::Condition, "condition cond cond_t pthread_cond_t", "PTHREAD_COND_INITIALIZER COND_INITIALIZER"},
    {Type::RwLock, "rwlock", ""},
    {Type::Barrier, "barrier", ""},
    {Type::Event, "event", ""},
    {Type::Latch, "latch", ""},
    {Type::Channel, "channel", ""},
    {Type::Queue, "queue", ""},
});

using R = Receiver;
using O = OpCode;
constexpr auto kBuiltins = std::to_array<Builtin>({
    {"assert", R::Value, O::Check, 0, Type::Void, "assert(count > 0)"},
    {"critical_section", R::Nothing, O::EnterCritical, 0, Type::Void, "critical_section()"},
    {"progress", R::Nothing, O::Progress, 0, Type::Void, "progress()"},
    {"remainder", R::Nothing, O::Remainder, 0, Type::Void, "remainder()"},
    {"yield thread_yield sched_yield", R::Nothing, O::Yield, 0, Type::Void, "yield()"},
    {"sleep", R::Nothing, O::Sleep, 0, Type::Void, "sleep()"},
    {"wakeup", R::Thread, O::Wakeup, 0, Type::Void, "wakeup(Consumer)"},
    {"disable_interrupts", R::Nothing, O::DisableInterrupts, 0, Type::Void, "disable_interrupts()"},
    {"enable_interrupts", R::Nothing, O::EnableInterrupts, 0, Type::Void, "enable_interrupts()"},
    {"fence", R::Nothing, O::Fence, 0, Type::Void, "fence()"},
    {"test_and_set TS testAndSet TestAndSet", R::Memory, O::TestAndSet, 0, Type::Int, "test_and_set(&x)"},
    {"exchange", R::Memory, O::Exchange, 1, Type::Int, "exchange(&x, value)"},
    {"fetch_add", R::Memory, O::FetchAdd, 1, Type::Int, "fetch_add(&x, 1)"},
    {"compare_and_swap CAS", R::Memory, O::CompareAndSwap, 2, Type::Int, "compare_and_swap(&x, expected, value)"},
    {"lock acquire mutex_lock pthread_mutex_lock", R::Lock, O::Lock, 0, Type::Void, "lock(m)"},
    {"unlock release mutex_unlock pthread_mutex_unlock", R::Lock, O::Unlock, 0, Type::Void, "unlock(m)"},
    {"try_lock", R::Lock, O::TryLock, 0, Type::Bool, "try_lock(m)"},
    {"wait P down acquire sem_wait", R::Semaphore, O::SemaphoreWait, 0, Type::Void, "wait(s)"},
    {"signal V up release sem_post sem_signal", R::Semaphore, O::SemaphoreSignal, 0, Type::Void, "signal(s)"},
    {"try_wait", R::Semaphore, O::SemaphoreTryWait, 0, Type::Bool, "try_wait(s)"},
    {"timed_wait", R::Semaphore, O::SemaphoreTimedWait, 0, Type::Bool, "timed_wait(s)"},
    {"wait cwait cond_wait pthread_cond_wait", R::Condition, O::ConditionWait, 1, Type::Void, "wait(c, m)"},
    {"signal csignal cnotify notify cond_signal pthread_cond_signal", R::Condition, O::ConditionSignal, 0, Type::Void, "signal(c)"},
    {"broadcast notifyAll cond_broadcast pthread_cond_broadcast", R::Condition, O::ConditionBroadcast, 0, Type::Void, "broadcast(c)"},
    {"has_waiters", R::Condition, O::HasWaiters, 0, Type::Bool, "has_waiters(c)"},
    {"read_lock", R::RwLock, O::ReadLock, 0, Type::Void, "read_lock(l)"},
    {"read_unlock", R::RwLock, O::ReadUnlock, 0, Type::Void, "read_unlock(l)"},
    {"write_lock", R::RwLock, O::WriteLock, 0, Type::Void, "write_lock(l)"},
    {"write_unlock", R::RwLock, O::WriteUnlock, 0, Type::Void, "write_unlock(l)"},
    {"wait", R::Barrier, O::BarrierWait, 0, Type::Void, "wait(b)"},
    {"set", R::Event, O::EventSet, 0, Type::Void, "set(e)"},
    {"reset", R::Event, O::EventReset, 0, Type::Void, "reset(e)"},
    {"wait", R::Event, O::EventWait, 0, Type::Void, "wait(e)"},
    {"count_down", R::Latch, O::LatchCountDown, 0, Type::Void, "count_down(l)"},
    {"wait", R::Latch, O::LatchWait, 0, Type::Void, "wait(l)"},
    {"send", R::Channel, O::Send, 1, Type::Void, "send(ch, value)"},
    {"receive", R::Channel, O::Receive, 0, Type::Int, "receive(ch)"},
    {"push", R::Queue, O::PushBegin, 1, Type::Void, "push(q, value)"},
    {"pop", R::Queue, O::PopBegin, 0, Type::Int, "pop(q)"},
    {"size", R::Queue, O::QueueSize, 0, Type::Int, "size(q)"},
});

constexpr std::string_view kTrue = "true TRUE";
constexpr std::string_view kFalse = "false FALSE";
constexpr std::string_view kIgnoredPrefixes = "shared private public static";
constexpr std::string_view kReserved = "if else while do for break continue return const enum volatile true false";
constexpr std::string_view kContextual =
    "thread interrupt monitor mesa hoare hansen invariant possible final critical reading atomic "
    "transaction weak fifo inheriting define include";
// clang-format on

std::string_view take_word(std::string_view& list) {
    const std::string_view word = list.substr(0, list.find(' '));
    list.remove_prefix(std::min(word.size() + 1, list.size()));
    return word;
}

bool lists(std::string_view list, std::string_view name) {
    while (!list.empty()) {
        if (take_word(list) == name) return true;
    }
    return false;
}

template <typename Table>
std::vector<std::string_view> all_spellings(const Table& table) {
    std::vector<std::string_view> names;
    for (const auto& row : table) {
        for (std::string_view list = row.spellings; !list.empty();)
            names.push_back(take_word(list));
    }
    return names;
}

std::string_view first_word(std::string_view list) {
    return take_word(list);
}

}  // namespace

std::vector<const Builtin*> builtins_named(std::string_view name) {
    std::vector<const Builtin*> found;
    for (const Builtin& builtin : kBuiltins) {
        if (lists(builtin.spellings, name)) found.push_back(&builtin);
    }
    return found;
}

std::vector<std::string_view> builtin_names() {
    return all_spellings(kBuiltins);
}

std::vector<std::string_view> operations_on(Receiver receiver) {
    std::vector<std::string_view> names;
    for (const Builtin& builtin : kBuiltins) {
        if (builtin.receiver == receiver) names.push_back(first_word(builtin.spellings));
    }
    return names;
}

Receiver receiver_for(Type type) {
    switch (type) {
        case Type::Mutex:
        case Type::RecursiveMutex:
        case Type::Spinlock: return Receiver::Lock;
        case Type::Semaphore: return Receiver::Semaphore;
        case Type::Condition: return Receiver::Condition;
        case Type::RwLock: return Receiver::RwLock;
        case Type::Barrier: return Receiver::Barrier;
        case Type::Event: return Receiver::Event;
        case Type::Latch: return Receiver::Latch;
        case Type::Channel: return Receiver::Channel;
        case Type::Queue: return Receiver::Queue;
        default: return Receiver::Memory;
    }
}

Type usual_type_for(Receiver receiver) {
    for (const TypeSpelling& row : kTypes) {
        if (is_object(row.type) && receiver_for(row.type) == receiver) return row.type;
    }
    return Type::Int;
}

std::optional<Type> type_named(std::string_view name) {
    for (const TypeSpelling& row : kTypes) {
        if (lists(row.spellings, name)) return row.type;
    }
    return std::nullopt;
}

std::string_view name_of(Type type) {
    return type == Type::Monitor ? "monitor" : first_word(kTypes[index_of(type)].spellings);
}

std::vector<std::string_view> type_names() {
    return all_spellings(kTypes);
}

std::optional<bool> truth_named(std::string_view name) {
    if (lists(kTrue, name)) return true;
    if (lists(kFalse, name)) return false;
    return std::nullopt;
}

bool is_ignored_prefix(std::string_view name) {
    return lists(kIgnoredPrefixes, name);
}

bool is_initializer_for(std::string_view name, Type type) {
    return lists(kTypes[index_of(type)].initializers, name);
}

bool is_reserved(std::string_view name) {
    return lists(kReserved, name);
}

bool is_contextual_keyword(std::string_view name) {
    return lists(kContextual, name);
}

}  // namespace interleave::lang
