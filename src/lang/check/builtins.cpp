#include "lang/check/builtins.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <optional>
#include <ranges>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/check/expressions.hpp"
#include "lang/check/mistakes.hpp"
#include "lang/check/names.hpp"
#include "lang/check/places.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/text/suggest.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang::check {
namespace {

std::string write_like(const Operation& builtin) {
    return fmt::format("write {}", builtin.example.empty() ? "s.init(1)" : builtin.example);
}

bool is_posix(std::string_view name) {
    return name.starts_with("pthread_") || name.starts_with("sem_") || name == "sched_yield";
}

/// `wait()` and `x.notify()` work on the one condition of a class or an Object.
std::optional<Expr> java_condition_for(Unit& unit, const WrittenCall& call) {
    const Body* body = unit.at.body;
    if (!lists("wait notify notifyAll", call.name.text) || body == nullptr) return std::nullopt;
    std::optional<VariableId> lock;
    if (call.arguments.empty()) {
        lock = unit.at.monitor || body->locks.empty() ? unit.at.monitor : body->locks.back();
    } else if (const ast::Expr& first = call.arguments[0];
               unit.checked_ahead.contains(&first) ||
               (first.kind == ExprKind::Identifier && find_value(unit, first.name) != nullptr)) {
        if (const auto* shared = look_ahead(unit, first).node.as<checked::Shared>())
            lock = shared->variable;
    }
    if (!lock || !unit.storage.is_java_lock(*lock)) return std::nullopt;
    if (call.arguments.size() > 1)
        require_arguments(call, 1, "a wait with a time limit is not supported");
    return use_of(unit, call.name, unit.storage.condition_of(*lock));
}

Expr check_first_object(Unit& unit, const WrittenCall& call, const Operation& likeliest) {
    if (call.arguments.empty()) {
        throw SourceError(call.span, fmt::format("'{}' needs an object to work on", call.name.text),
                          write_like(likeliest));
    }
    const ast::Expr& named = without_ampersand(unit, call.arguments[0]);
    if (is_still(unit, named, ExprKind::Identifier) &&
        find_value(unit, named.name, named.is_generated) == nullptr) {
        // `wait` and `signal` are also a condition's, which is what a monitor or a mutex goes with.
        const bool suits_a_condition =
            (unit.at.monitor || call.arguments.size() > 1) &&
            std::ranges::any_of(builtins_named(call.name.text), [](const Operation* each) {
                return owner_of(*each) == Type::Condition;
            });
        fail_unknown_name(unit, named.name,
                          name_of(suits_a_condition ? Type::Condition : owner_of(likeliest)));
    }
    return check_object(unit, call.arguments[0]);
}

const Operation& operation_on(const Expr& object, const ast::Name& name,
                              std::span<const Operation* const> candidates) {
    const Type type = object.type->primitive;
    for (const Operation* candidate : candidates) {
        const Type owner = owner_of(*candidate);
        if (is_object(type) && (owner == family_of(type) || owner == Type::Int)) return *candidate;
    }
    throw SourceError(
        name.span,
        fmt::format("'{}' does not work on the {} '{}'", name.text, object.type->text(),
                    object.name),
        operations_on(type).empty()
            ? fmt::format("it needs a synchronisation object, as in {}", candidates[0]->example)
            : fmt::format("its operations are {}", fmt::join(operations_on(type), ", ")));
}

const DataType* result_of(Unit& unit, const Operation& builtin, std::string_view name) {
    if (builtin.code == OpCode::Malloc || builtin.code == OpCode::Join)
        return unit.types.of(Scalar::Pointer);
    if (builtin.code == OpCode::ReserveThread || builtin.code == OpCode::Self)
        return unit.types.of(Scalar::UnsignedLong);
    // These give POSIX's code, which is 0 unless the op says otherwise.
    if (builtin.result == Type::Void && (is_posix(name) || unit.at.in_library))
        return unit.types.of(Scalar::Int);
    return unit.types.of(builtin.result);
}

/// Whether the condition is a monitor's. Throws unless the call may use it.
bool check_condition_use(const Unit& unit, const WrittenCall& call, OpCode code,
                         const Expr& object) {
    const auto* named = object.node.as<checked::Shared>();
    if (named == nullptr) return false;
    const Variable& condition = unit.program.variable(named->variable);
    if (condition.monitor && condition.monitor != unit.at.monitor && code != OpCode::HasWaiters &&
        !unit.storage.is_java_lock(*condition.monitor)) {
        throw SourceError(call.span, fmt::format("'{}' is private to its monitor", condition.name),
                          "reach it through one of the monitor's functions");
    }
    if (code == OpCode::ConditionBroadcast && condition.discipline != Discipline::Mesa) {
        throw SourceError(call.name.span, "only a Mesa monitor can broadcast",
                          "signal one waiter, and let it signal the next");
    }
    return condition.monitor.has_value();
}

/// The priority, or the mutex.
Expr check_second_of_wait(Unit& unit, const WrittenCall& call, bool is_in_monitor) {
    if (is_in_monitor) {
        require_arguments(call, 2, "write wait(c), or wait(c, priority)");
        return check_as(unit, call.arguments[1], unit.types.of(Scalar::Int));
    }
    require_arguments(call, 2, "outside a monitor, name the mutex too: wait(c, m)");
    Expr mutex = check_object(unit, call.arguments[1]);
    if (mutex.type->primitive == Type::Mutex || mutex.type->primitive == Type::RecursiveMutex)
        return mutex;
    throw SourceError(mutex.span, fmt::format("'{}' is not a mutex", mutex.name),
                      "a condition waits with the mutex that guards it: wait(c, m)");
}

Expr check_cell(Unit& unit, const WrittenCall& call) {
    const ast::Expr& written = call.arguments[0];
    Expr cell = as_assignable(unit, is_still(unit, written, ExprKind::AddressOf)
                                        ? check_expression(unit, written.operands[0])
                                        : check_object(unit, written));
    if (local_of(cell) == nullptr && cell.type->is_scalar() && !is_floating(cell.type->scalar))
        return cell;
    throw SourceError(cell.span, fmt::format("'{}' works on a shared int or bool", call.name.text),
                      "declare one at file scope");
}

/// The first argument, where that is no object.
Expr check_receiver(Unit& unit, const WrittenCall& call, const Operation& builtin) {
    const ast::Expr& written = call.arguments[0];
    if (builtin.code == OpCode::Check) return check_test(unit, written);
    if (builtin.receiver == Receiver::Memory) return check_cell(unit, call);
    if (builtin.receiver == Receiver::Value) return check_value(unit, written);
    return {check_thread_name(unit, written, false), written.span, unit.types.of(Scalar::Int)};
}

/// `object` is the first argument, if the built-in works on one.
Expr check_operation(Unit& unit, const WrittenCall& call, const Operation& builtin,
                     std::optional<Expr> object) {
    Expr made{checked::BuiltinCall{builtin.code, {}}, call.span,
              result_of(unit, builtin, call.name.text), call.name.text};
    std::vector<Expr>& arguments = made.node.as<checked::BuiltinCall>()->arguments;
    if (object) arguments.push_back(std::move(*object));
    if (owner_of(builtin) == Type::Condition) {
        const bool is_in_monitor = check_condition_use(unit, call, builtin.code, arguments[0]);
        // Java's has no argument at all.
        if (call.arguments.empty()) return made;
        if (waits_on_condition(builtin.code)) {
            if (!is_in_monitor || call.arguments.size() > 1)
                arguments.push_back(check_second_of_wait(unit, call, is_in_monitor));
            return made;
        }
    }
    const std::size_t receivers = builtin.receiver == Receiver::Nothing ? 0 : 1;
    const bool takes_count = has(builtin.code, Trait::WakesOne) && call.arguments.size() == 2 &&
                             has(owner_of(builtin), TypeTrait::Permits);
    if (!takes_count) require_arguments(call, receivers + builtin.arguments, write_like(builtin));
    if (arguments.size() < receivers) arguments.push_back(check_receiver(unit, call, builtin));
    if (builtin.code == OpCode::Initialise &&
        !has(arguments[0].type->primitive, TypeTrait::Permits) && unit.is_level())
        throw SourceError(call.span, "only a semaphore has 'init'", "give it in the declaration");
    if (builtin.receiver == Receiver::Memory) made.type = unit.types.unqualified(arguments[0].type);
    for (const ast::Expr& argument : call.arguments.subspan(receivers)) {
        if (builtin.receiver == Receiver::Value || made.type->is(Kind::Pointer)) {
            arguments.push_back(as_scalar(unit, check_expression(unit, argument)));
        } else if (builtin.receiver == Receiver::Memory) {
            arguments.push_back(check_integer(unit, argument));
        } else {
            arguments.push_back(check_as(unit, argument, unit.types.of(Scalar::Int)));
        }
    }
    return made;
}

}  // namespace

void require_arguments(const WrittenCall& call, std::size_t wanted, std::string suggestion) {
    if (call.arguments.size() == wanted) return;
    fail_argument_count(call.name.text, call.span, wanted, call.arguments.size(),
                        std::move(suggestion));
}

Expr check_object(Unit& unit, const ast::Expr& written) {
    Expr named = check_expression(unit, without_ampersand(unit, written));
    if (named.type->is(Kind::Array)) fail_whole_array(named.name, named.span);
    if (!named.type->is(Kind::Pointer)) return named;
    Expr object{{}, named.span, named.type->inner, named.name};
    object.node = checked::Indirect{std::move(named)};
    return object;
}

Expr check_builtin_call(Unit& unit, const WrittenCall& call,
                        std::span<const Operation* const> candidates) {
    const Operation& first = *candidates.front();
    // Some books pass the value to set.
    if (first.code == OpCode::TestAndSet && call.arguments.size() == 2)
        return check_operation(unit, call, row_of(OpCode::Exchange), std::nullopt);
    if (first.receiver != Receiver::Object) return check_operation(unit, call, first, std::nullopt);
    std::optional<Expr> object = java_condition_for(unit, call);
    if (!object) object = check_first_object(unit, call, first);
    const Operation& builtin = operation_on(*object, call.name, candidates);
    return check_operation(unit, call, builtin, std::move(object));
}

checked::ThreadName check_thread_name(Unit& unit, const ast::Expr& written,
                                      bool whole_array_allowed) {
    const bool indexed = is_still(unit, written, ExprKind::Index);
    const ast::Expr& named = indexed ? written.operands.front() : written;
    const std::string_view name =
        is_still(unit, named, ExprKind::Identifier) ? named.name.text : "";
    std::vector<std::string_view> known;
    for (const auto& [declared, thread] : std::views::zip(unit.file.threads, unit.result.threads)) {
        known.push_back(thread.name);
        if (thread.name != name) continue;
        if (indexed != declared.count.has_value() && (indexed || !whole_array_allowed)) {
            throw SourceError(
                written.span,
                fmt::format("'{}' is {}", name,
                            indexed ? "a single thread" : "an array of threads"),
                indexed ? "remove the index" : fmt::format("choose one: {}[0]", name));
        }
        if (!indexed) return {thread.first, thread.instances};
        return {thread.first, thread.instances, check_integer(unit, written.operands[1])};
    }
    throw SourceError(
        written.span, "expected the name of a thread",
        did_you_mean(name, known, fmt::format("the threads are {}", fmt::join(known, ", "))));
}

}  // namespace interleave::lang::check
