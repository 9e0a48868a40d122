#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "lang/op.hpp"
#include "lang/types.hpp"

/// Every name that the language knows, under each spelling that textbooks use for it.
namespace interleave::lang {

/// What a built-in operation takes as its first argument.
enum class Receiver : std::uint8_t {
    Nothing,
    Value,
    Memory,
    Thread,
    Lock,
    Semaphore,
    Condition,
    RwLock,
    Barrier,
    Event,
    Latch,
    Channel,
    Queue,
};

struct Builtin {
    /// Separated by spaces, ours first.
    std::string_view spellings;
    Receiver receiver;
    OpCode code;
    /// Values after the receiver.
    std::size_t arguments;
    /// For an atomic, Int stands for the type of the variable.
    Type result;
    std::string_view example;
};

[[nodiscard]] std::vector<const Builtin*> builtins_named(std::string_view name);
[[nodiscard]] std::vector<std::string_view> builtin_names();
/// Our names for the operations on such a receiver.
[[nodiscard]] std::vector<std::string_view> operations_on(Receiver receiver);
[[nodiscard]] Receiver receiver_for(Type type);
/// The first type in the table with that receiver: a mutex, for a lock.
[[nodiscard]] Type usual_type_for(Receiver receiver);

[[nodiscard]] std::optional<Type> type_named(std::string_view name);
[[nodiscard]] std::string_view name_of(Type type);
[[nodiscard]] std::vector<std::string_view> type_names();

[[nodiscard]] std::optional<bool> truth_named(std::string_view name);
/// `static` and the like.
[[nodiscard]] bool is_ignored_prefix(std::string_view name);
[[nodiscard]] bool is_initializer_for(std::string_view name, Type type);
/// Words that cannot name anything.
[[nodiscard]] bool is_reserved(std::string_view name);
/// Words that have a meaning only in their place, such as `thread` and `critical`.
[[nodiscard]] bool is_contextual_keyword(std::string_view name);

}  // namespace interleave::lang
