// Calls that are micro-ops of their own.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/check/checker.hpp"
#include "lang/parse/nodes.hpp"
#include "lang/program/services.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/text/suggest.hpp"

namespace interleave::lang {

using ast::Expr;
using ast::ExprKind;
using Kind = DataType::Kind;

namespace {

void require_arguments(const Expr& call, std::size_t wanted, std::string suggestion) {
    if (call.operands.size() == wanted) return;
    throw SourceError(call.span,
                      fmt::format("'{}' takes {}, not {}", call.name.text,
                                  counted(wanted, "argument"), call.operands.size()),
                      std::move(suggestion));
}

std::string write_like(const Operation& builtin) {
    return fmt::format("write {}", builtin.example.empty() ? "s.init(1)" : builtin.example);
}

bool is_posix(std::string_view name) {
    return name.starts_with("pthread_") || name.starts_with("sem_") || name == "sched_yield";
}

}  // namespace

void Checker::resolve_object(Expr& expr) {
    if (expr.kind == ExprKind::AddressOf && expr.type == nullptr) ast::lift(expr);
    check_expression(expr);
    if (expr.type->is(Kind::Array)) {
        throw SourceError(expr.span, fmt::format("'{}' is an array", expr.name.text),
                          fmt::format("choose an element: {}[0]", expr.name.text));
    }
    if (!expr.type->is(Kind::Pointer)) return;
    const ast::Name name = expr.name;
    const DataType* object = expr.type->inner;
    expr = ast::make_node(ExprKind::Indirect, Span(expr.span), std::move(expr));
    expr.name = name;
    expr.type = object;
}

/// `wait()` and `x.notify()` work on the one condition of a class or an Object.
void Checker::use_java_condition(Expr& call) {
    if (!lists("wait notify notifyAll", call.name.text) || at_.body == nullptr) return;
    std::optional<VariableId> lock;
    if (call.operands.empty()) {
        lock = at_.monitor;
        if (!lock && !at_.body->locks.empty()) lock = at_.body->locks.back();
    } else if (call.operands[0].kind == ExprKind::Identifier ||
               call.operands[0].kind == ExprKind::Shared) {
        if (call.operands[0].type == nullptr && find_value(call.operands[0].name) == nullptr)
            return;
        check_expression(call.operands[0]);
        if (call.operands[0].kind == ExprKind::Shared) lock = call.operands[0].variable;
    }
    if (!lock || !java_locks_.contains(*lock)) return;
    if (call.operands.size() > 1)
        require_arguments(call, 1, "a wait with a time limit is not supported");
    call.operands.assign(1, ast::make_named(ExprKind::Identifier, call.name));
    bind(call.operands[0], condition_of(*lock));
}

const Operation& Checker::choose_builtin(Expr& call, std::span<const Operation* const> candidates) {
    const Operation& first = *candidates.front();
    // Some books pass the value to set.
    if (first.code == OpCode::TestAndSet && call.operands.size() == 2)
        return row_of(OpCode::Exchange);
    if (first.receiver != Receiver::Object) return first;
    use_java_condition(call);
    if (call.operands.empty()) {
        throw SourceError(call.span, fmt::format("'{}' needs an object to work on", call.name.text),
                          write_like(first));
    }
    Expr& object = call.operands.front();
    const Expr& named = object.kind == ExprKind::AddressOf ? object.operands[0] : object;
    if (named.kind == ExprKind::Identifier && find_value(named.name, named.is_generated) == nullptr)
        fail_unknown_name(named.name, name_of(owner_of(first)));
    resolve_object(object);
    const Type type = object.type->primitive;
    for (const Operation* candidate : candidates) {
        const bool works_on_any = owner_of(*candidate) == Type::Int && is_object(type);
        if (owner_of(*candidate) == family_of(type) ? is_object(type) : works_on_any)
            return *candidate;
    }
    throw SourceError(
        call.name.span,
        fmt::format("'{}' does not work on the {} '{}'", call.name.text, object.type->text(),
                    object.name.text),
        operations_on(type).empty()
            ? fmt::format("it needs a synchronisation object, as in {}", first.example)
            : fmt::format("its operations are {}", fmt::join(operations_on(type), ", ")));
}

void Checker::check_builtin_call(Expr& call, std::span<const Operation* const> candidates) {
    const Operation& builtin = choose_builtin(call, candidates);
    call.kind = ExprKind::BuiltinCall;
    call.builtin = builtin.code;
    call.type = types_.of(builtin.result);
    // These give POSIX's code, which is 0 unless the op says otherwise.
    if (builtin.result == Type::Void && (is_posix(call.name.text) || at_.in_library))
        call.type = types_.of(Scalar::Int);
    if (builtin.code == OpCode::Malloc || builtin.code == OpCode::Join)
        call.type = types_.of(Scalar::Pointer);
    if (builtin.code == OpCode::ReserveThread || builtin.code == OpCode::Self)
        call.type = types_.of(Scalar::UnsignedLong);
    if (owner_of(builtin) == Type::Condition) {
        check_condition_call(call);
        if (waits_on_condition(builtin.code)) return;
    }
    const std::size_t receivers = builtin.receiver == Receiver::Nothing ? 0 : 1;
    const bool takes_count = has(builtin.code, Trait::WakesOne) && call.operands.size() == 2 &&
                             has(owner_of(builtin), TypeTrait::Permits);
    if (!takes_count) require_arguments(call, receivers + builtin.arguments, write_like(builtin));
    if (builtin.code == OpCode::Check) return check_test(call.operands.front());
    if (builtin.receiver == Receiver::Value) check_value(call.operands.front());
    if (builtin.receiver == Receiver::Thread) resolve_thread(call.operands.front(), false);
    if (builtin.code == OpCode::Initialise &&
        !has(call.operands[0].type->primitive, TypeTrait::Permits) && is_level())
        throw SourceError(call.span, "only a semaphore has 'init'", "give it in the declaration");
    if (builtin.receiver == Receiver::Memory) {
        Expr& cell = call.operands.front();
        if (cell.kind == ExprKind::AddressOf && cell.type == nullptr) {
            ast::lift(cell);
        } else {
            resolve_object(cell);
        }
        check_assignable(cell);
        if (cell.kind == ExprKind::Local || !cell.type->is_scalar() ||
            is_floating(cell.type->scalar)) {
            throw SourceError(cell.span,
                              fmt::format("'{}' works on a shared int or bool", call.name.text),
                              "declare one at file scope");
        }
        call.type = types_.unqualified(cell.type);
    }
    for (Expr& argument : std::span(call.operands).subspan(receivers)) {
        if (builtin.receiver == Receiver::Value || call.type->is(Kind::Pointer)) {
            check_value(argument);
            if (!argument.type->is_scalar()) check_number(argument);
        } else if (builtin.receiver == Receiver::Memory) {
            check_integer(argument);
        } else {
            convert(argument, types_.of(Scalar::Int));
        }
    }
}

void Checker::check_condition_call(Expr& call) {
    const Expr& named = call.operands.front();
    const Variable condition =
        named.kind == ExprKind::Shared ? program_.variable(named.variable) : Variable{};
    if (condition.monitor && condition.monitor != at_.monitor &&
        call.builtin != OpCode::HasWaiters && !java_locks_.contains(*condition.monitor)) {
        throw SourceError(call.span, fmt::format("'{}' is private to its monitor", condition.name),
                          "reach it through one of the monitor's functions");
    }
    if (call.builtin == OpCode::ConditionBroadcast && condition.discipline != Discipline::Mesa) {
        throw SourceError(call.name.span, "only a Mesa monitor can broadcast",
                          "signal one waiter, and let it signal the next");
    }
    if (!waits_on_condition(call.builtin)) return;
    if (condition.monitor) {
        if (call.operands.size() == 1) return;
        require_arguments(call, 2, "write wait(c), or wait(c, priority)");
        return convert(call.operands[1], types_.of(Scalar::Int));
    }
    require_arguments(call, 2, "outside a monitor, name the mutex too: wait(c, m)");
    Expr& mutex = call.operands[1];
    resolve_object(mutex);
    if (mutex.type->primitive != Type::Mutex && mutex.type->primitive != Type::RecursiveMutex) {
        throw SourceError(mutex.span, fmt::format("'{}' is not a mutex", mutex.name.text),
                          "a condition waits with the mutex that guards it: wait(c, m)");
    }
}

bool Checker::check_library_builtin(Expr& call) {
    const std::string_view name = call.name.text;
    std::vector<Expr>& operands = call.operands;
    if (name == "__assert" ||
        (name == "assert" && !is_level() && find_function(call.name) == nullptr)) {
        call.name.text = "assert";
        check_builtin_call(call, builtins_named("assert"));
        call.type = types_.nothing();
        return true;
    }
    if (lists("__builtin_va_start __builtin_va_copy __builtin_va_end __builtin_expect", name)) {
        require_arguments(call, name == "__builtin_va_end" ? 1 : 2, "see <stdarg.h>");
        if (name == "__builtin_va_start") {
            operands[1] = ast::make_named(ExprKind::Identifier, {"__arguments", call.span});
            operands[1].is_generated = true;
        }
        call.kind = ExprKind::Assign;
        if (name == "__builtin_expect") ast::lift(call);
        if (name == "__builtin_va_end") call = ast::make_constant(0, call.span, types_.nothing());
        check_expression(call);
        return true;
    }
    if (!call.is_generated || !name.starts_with("__")) return false;
    if (name == "__input") {
        if (!environment_.input) {
            make_refusal(call, "this reads input, and none was given; pass it with --input TEXT");
            return true;
        }
        call = ast::make_named(ExprKind::String, {*environment_.input, call.span});
        check_expression(call);
        return true;
    }
    if (lists("__refuse __undefined __note __assume", name)) {
        make_refusal(call, std::string(operands.at(0).name.text));
        if (name != "__refuse")
            call.builtin = name == "__undefined" ? OpCode::Undefined : OpCode::Work;
        call.value = name == "__assume" ? 1 : 0;
        return true;
    }
    if (name == "__uses") {
        // The library's bodies are checked last, so all that the program names has been taken in.
        const bool is_used = std::ranges::any_of(library_scope_.functions, [&](const auto& entry) {
            return lists(operands.at(0).name.text, entry.first);
        });
        call = ast::make_constant(Word{is_used}, call.span, types_.of(Scalar::Bool));
        return true;
    }
    if (name == "__is_asked") {
        call = ast::make_node(ExprKind::IsAsked, call.span);
        call.type = types_.of(Scalar::Bool);
        return true;
    }
    if (name == "__or_deadlock") {
        ast::lift(call);
        check_expression(call);
        call.extent = index_of(Variant::GivesCode);
        call.type = types_.of(Scalar::Int);
        return true;
    }
    if (name == "__choose") {
        make_refusal(call, std::string(operands.at(0).name.text));
        call.builtin = OpCode::Pick;
        ++call.extent;  // Zero is a plain draw.
        call.type = types_.of(Scalar::Int);
        operands.push_back(ast::make_constant(2, call.span, call.type));
        return true;
    }
    if (name == "__thread_number") {
        check_builtin_call(call, builtins_named("__self"));
        call.extent = index_of(Variant::AsNumber);
        return true;
    }
    const std::optional<Service> service = service_named(name);
    const std::optional<std::uint32_t> math = math_function_named(name);
    if (service || math) {
        for (Expr& operand : operands) {
            if (operand.name.text != "__rest") check_value(operand);
            if (operand.type == nullptr) operand.kind = ExprKind::Rest;
        }
        call.kind = ExprKind::BuiltinCall;
        call.builtin = service ? OpCode::Service : OpCode::Math;
        call.extent = service ? static_cast<std::uint32_t>(*service) : *math;
        call.type = types_.of(math || service == Service::ParseReal ? Scalar::Double : Scalar::Int);
        return true;
    }
    if (name == "__bits") {
        // A pointer as a number, without counting as a look at its address.
        check_value(operands[0]);
        call.kind = ExprKind::Unary;
        call.type = types_.of(Scalar::UnsignedLong);
        return true;
    }
    std::vector<const Operation*> builtins = builtins_named(name);
    const std::vector<const Operation*> ours = builtins_named(name.substr(2));
    builtins.insert(builtins.end(), ours.begin(), ours.end());
    if (!builtins.empty()) check_builtin_call(call, builtins);
    return !builtins.empty();
}

void Checker::resolve_thread(Expr& expr, bool whole_array_allowed) {
    const bool indexed = expr.kind == ExprKind::Index;
    const Expr& named = indexed ? expr.operands.front() : expr;
    const std::string_view name = named.kind == ExprKind::Identifier ? named.name.text : "";
    std::vector<std::string_view> known;
    for (const ast::Thread& thread : file_.threads) {
        known.push_back(thread.name.text);
        if (thread.name.text != name) continue;
        const bool is_array = thread.count.has_value();
        if (indexed != is_array && (indexed || !whole_array_allowed)) {
            throw SourceError(
                expr.span,
                fmt::format("'{}' is {}", name,
                            indexed ? "a single thread" : "an array of threads"),
                indexed ? "remove the index" : fmt::format("choose one: {}[0]", name));
        }
        if (indexed) {
            expr.operands.erase(expr.operands.begin());
            check_integer(expr.operands.front());
        }
        expr.kind = ExprKind::ThreadName;
        expr.type = types_.of(Scalar::Int);
        expr.value = static_cast<Word>(thread.first);
        expr.extent = static_cast<std::uint32_t>(thread.instances);
        return;
    }
    throw SourceError(
        expr.span, "expected the name of a thread",
        did_you_mean(name, known, fmt::format("the threads are {}", fmt::join(known, ", "))));
}

}  // namespace interleave::lang
