#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "lang/check/checker.hpp"
#include "lang/text/source_error.hpp"
#include "lang/text/suggest.hpp"
#include "lang/vocabulary/foreign_names.hpp"

namespace interleave::lang {

using ast::Expr;
using ast::ExprKind;

namespace {

void drop_address_of(Expr& expr) {
    if (expr.kind != ExprKind::AddressOf) return;
    Expr inner = std::move(expr.operands.front());
    expr = std::move(inner);
}

void require_arguments(const Expr& call, std::size_t wanted, std::string suggestion) {
    if (call.operands.size() == wanted) return;
    throw SourceError(call.span,
                      fmt::format("'{}' takes {} argument{}, not {}", call.name.text, wanted,
                                  wanted == 1 ? "" : "s", call.operands.size()),
                      std::move(suggestion));
}

std::string write_like(const Operation& builtin) {
    return fmt::format("write {}", builtin.example);
}

}  // namespace

const ast::Function* Checker::find_function(std::string_view name) const {
    for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
        const auto found = (*scope)->functions.find(name);
        if (found != (*scope)->functions.end()) return found->second;
    }
    return nullptr;
}

bool Checker::names_object(const Expr& expr) const {
    if (expr.kind == ExprKind::AddressOf || expr.kind == ExprKind::Index) {
        return names_object(expr.operands.front());
    }
    if (expr.kind != ExprKind::Identifier) return false;
    const auto* id = std::get_if<VariableId>(find_value(expr.name.text));
    return id != nullptr && is_object(program_.variable(*id).type);
}

void Checker::fail_unknown_function(const ast::Name& name) const {
    const ForeignFunction* foreign =
        foreign_function_named(name.text == "join" ? "pthread_join" : name.text);
    std::vector<std::string_view> known = builtin_names();
    for (const Scope* scope : scopes_) {
        for (const auto& entry : scope->functions) known.push_back(entry.first);
    }
    known.insert(known.end(), {"while", "if"});
    // Only the author knows whether it does something, and an empty stand-in would hide that.
    std::string suggestion =
        foreign != nullptr ? std::string(foreign->advice)
                           : did_you_mistype(name.text, known,
                                             "define it, with a body that does what it stands for");
    for (const auto& [monitor, scope] : monitor_scopes_) {
        if (!scope.functions.contains(name.text)) continue;
        suggestion =
            fmt::format("did you mean '{}.{}'?", program_.variable(monitor).name, name.text);
    }
    throw SourceError(name.span, fmt::format("unknown function '{}'", name.text), suggestion);
}

void Checker::check_call(Expr& call) {
    if (call.kind == ExprKind::MethodCall) {
        if (const auto monitor = monitor_named_by(call.operands.front())) {
            const auto& functions = monitor_scopes_.at(*monitor).functions;
            const auto found = functions.find(call.name.text);
            if (found == functions.end()) {
                resolve_member(call);
                throw SourceError(call.span, fmt::format("'{}' is not a function", call.name.text),
                                  "remove the parentheses");
            }
            call.operands.erase(call.operands.begin());
            return check_function_call(call, *found->second);
        }
    }
    const std::vector<const Operation*> candidates = builtins_named(call.name.text);
    // A function cannot take an object, so a monitor's own signal() leaves signal(c) built in.
    const bool on_object = !call.operands.empty() && names_object(call.operands.front());
    const ast::Function* function = find_function(call.name.text);
    if (function != nullptr && (!on_object || candidates.empty())) {
        return check_function_call(call, *function);
    }
    if (candidates.empty()) {
        // In `Bxo.put()` the mistake is the first name.
        if (call.kind == ExprKind::MethodCall) resolve_place(call.operands.front());
        fail_unknown_function(call.name);
    }
    check_builtin_call(call, choose_builtin(call, candidates));
}

void Checker::check_function_call(Expr& call, const ast::Function& function) {
    require_arguments(
        call, function.parameters.size(),
        fmt::format("it is declared on line {} of the code", program_.line_of(function.span)));
    for (Expr& argument : call.operands) check_value(argument);
    call.kind = ExprKind::FunctionCall;
    call.function = &function;
    call.type = function.result;
    calls_[function_].push_back({&function, call.span});
}

const Operation& Checker::choose_builtin(Expr& call, std::span<const Operation* const> candidates) {
    const Operation& first = *candidates.front();
    if (first.receiver != Receiver::Object) return first;
    if (call.operands.empty()) {
        throw SourceError(call.span, fmt::format("'{}' needs an object to work on", call.name.text),
                          write_like(first));
    }
    Expr& object = call.operands.front();
    drop_address_of(object);
    if (object.kind == ExprKind::Identifier && find_value(object.name.text) == nullptr)
        fail_unknown_name(object.name, name_of(owner_of(first)));
    resolve_place(object);
    for (const Operation* candidate : candidates) {
        if (owner_of(*candidate) == family_of(object.type)) return *candidate;
    }
    throw SourceError(
        call.name.span,
        fmt::format("'{}' does not work on the {} '{}'", call.name.text, name_of(object.type),
                    object.name.text),
        operations_on(object.type).empty()
            ? fmt::format("it needs a synchronisation object, as in {}", first.example)
            : fmt::format("its operations are {}", fmt::join(operations_on(object.type), ", ")));
}

void Checker::check_builtin_call(Expr& call, const Operation& builtin) {
    call.kind = ExprKind::BuiltinCall;
    call.builtin = builtin.code;
    call.type = builtin.result;
    if (owner_of(builtin) == Type::Condition) {
        check_condition_call(call);
        if (builtin.code == OpCode::ConditionWait) return;
    }
    if (builtin.code == OpCode::Sleep && !call.operands.empty()) {
        throw SourceError(call.span, "'sleep' here takes no time: it waits for a wakeup",
                          std::string(foreign_function_named("usleep")->advice));
    }
    const std::size_t receivers = builtin.receiver == Receiver::Nothing ? 0 : 1;
    require_arguments(call, receivers + builtin.arguments, write_like(builtin));
    if (builtin.receiver == Receiver::Value) check_value(call.operands.front());
    if (builtin.receiver == Receiver::Thread) resolve_thread(call.operands.front(), false);
    if (builtin.receiver == Receiver::Memory) {
        Expr& cell = call.operands.front();
        drop_address_of(cell);
        check_assignable(cell);
        if (cell.kind != ExprKind::Shared || !is_value(cell.type)) {
            throw SourceError(cell.span,
                              fmt::format("'{}' works on a shared int or bool", call.name.text),
                              "declare one at file scope");
        }
        call.type = cell.type;
    }
    for (std::size_t i = receivers; i < call.operands.size(); ++i) check_value(call.operands[i]);
}

void Checker::check_condition_call(Expr& call) {
    const Variable& condition = program_.variable(call.operands.front().variable);
    if (condition.monitor && condition.monitor != monitor_ && call.builtin != OpCode::HasWaiters) {
        throw SourceError(call.span, fmt::format("'{}' is private to its monitor", condition.name),
                          "reach it through one of the monitor's functions");
    }
    if (call.builtin == OpCode::ConditionBroadcast && condition.discipline != Discipline::Mesa) {
        throw SourceError(call.name.span, "only a Mesa monitor can broadcast",
                          "signal one waiter, and let it signal the next");
    }
    if (call.builtin != OpCode::ConditionWait) return;
    if (condition.monitor) {
        if (call.operands.size() == 1) return;
        require_arguments(call, 2, "write wait(c), or wait(c, priority)");
        return check_value(call.operands[1]);
    }
    require_arguments(call, 2, "outside a monitor, name the mutex too: wait(c, m)");
    Expr& mutex = call.operands[1];
    drop_address_of(mutex);
    resolve_place(mutex);
    if (mutex.type != Type::Mutex && mutex.type != Type::RecursiveMutex) {
        throw SourceError(mutex.span, fmt::format("'{}' is not a mutex", mutex.name.text),
                          "a condition waits with the mutex that guards it: wait(c, m)");
    }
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
            check_value(expr.operands.front());
        }
        expr.kind = ExprKind::ThreadName;
        expr.value = static_cast<Word>(thread.first);
        expr.extent = static_cast<std::uint32_t>(thread.instances);
        return;
    }
    throw SourceError(
        expr.span, "expected the name of a thread",
        did_you_mean(name, known, fmt::format("the threads are {}", fmt::join(known, ", "))));
}

}  // namespace interleave::lang
