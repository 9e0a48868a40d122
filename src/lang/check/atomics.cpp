#include "lang/check/atomics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/check/expressions.hpp"
#include "lang/check/mistakes.hpp"
#include "lang/check/places.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::lang::check {
namespace {

using Gives = checked::AtomicCall::Gives;

struct Atomic {
    std::string_view names;
    OpCode code;
    /// After the pointer.
    std::size_t values;
    Gives gives = Gives::Old;
    Order order = Order::SequentiallyConsistent;
    Operator operation = Operator::None;
};

// clang-format off
constexpr auto kAtomics = std::to_array<Atomic>({
    {"atomic_init", OpCode::Store, 1, Gives::Old, Order::Plain},
    {"atomic_store __atomic_store_n", OpCode::Store, 1},
    {"atomic_flag_clear __atomic_clear", OpCode::Store, 0},
    {"__sync_lock_release", OpCode::Store, 0, Gives::Old, Order::Release},
    {"atomic_load __atomic_load_n", OpCode::Load, 0},
    {"atomic_exchange __atomic_exchange_n __sync_lock_test_and_set", OpCode::Exchange, 1},
    {"atomic_flag_test_and_set __atomic_test_and_set", OpCode::TestAndSet, 0},
    {"atomic_compare_exchange_strong atomic_compare_exchange_weak __atomic_compare_exchange_n", OpCode::CompareAndSwap, 2, Gives::SuccessOrUpdatesExpected},
    {"__sync_bool_compare_and_swap", OpCode::CompareAndSwap, 2, Gives::Success},
    {"__sync_val_compare_and_swap", OpCode::CompareAndSwap, 2},
    {"atomic_thread_fence __atomic_thread_fence __sync_synchronize", OpCode::Fence, 0},
    {"atomic_signal_fence __atomic_signal_fence", OpCode::Fence, 0, Gives::Old, Order::Relaxed},
});
constexpr auto kUpdates = std::to_array<std::pair<std::string_view, Operator>>({
    {"add", Operator::Add}, {"sub", Operator::Subtract}, {"and", Operator::BitAnd}, {"or", Operator::BitOr}, {"xor", Operator::BitXor}});
// clang-format on

std::optional<Atomic> atomic_named(std::string_view name) {
    if (!name.contains("atomic_") && !name.starts_with("__sync_")) return std::nullopt;
    if (name.ends_with("_explicit")) name.remove_suffix(std::string_view("_explicit").size());
    for (const Atomic& row : kAtomics) {
        if (lists(row.names, name)) return row;
    }
    for (const auto& [word, meaning] : kUpdates) {
        const bool gives_old = lists(
            fmt::format("atomic_fetch_{0} __atomic_fetch_{0} __sync_fetch_and_{0}", word), name);
        if (!gives_old &&
            !lists(fmt::format("__atomic_{0}_fetch __sync_{0}_and_fetch", word), name))
            continue;
        return Atomic{"",
                      OpCode::FetchAdd,
                      1,
                      gives_old ? Gives::Old : Gives::New,
                      Order::SequentiallyConsistent,
                      meaning};
    }
    return std::nullopt;
}

constexpr Word kSeqCst = 5;

/// As compilers map it to a machine whose loads are never reordered.
Order order_numbered(std::optional<Word> number) {
    constexpr Word kRelease = 3;
    constexpr Word kAcquireRelease = 4;
    if (!number || *number > kAcquireRelease) return Order::SequentiallyConsistent;
    return *number >= kRelease ? Order::Release : Order::Relaxed;
}

/// From the arguments after the values, which are not evaluated. Notes what the verdict rests on.
Order check_orders(Unit& unit, const WrittenCall& call, const Atomic& atomic,
                   std::span<const ast::Expr> written) {
    const std::string_view name = call.name.text;
    std::vector<std::optional<Word>> numbers;
    for (const ast::Expr& order : written)
        numbers.push_back(constant_value(check_integer(unit, order)));
    const bool says_if_weak = name == "__atomic_compare_exchange_n" && !numbers.empty();
    if (says_if_weak ? numbers.front() != 0 : name.contains("_weak"))
        unit.program.assume(call.span, "a weak compare-exchange fails only if the values differ");
    const bool takes_order = atomic.order == Order::SequentiallyConsistent;
    const auto is_weaker = [](std::optional<Word> number) { return number != kSeqCst; };
    if (name.starts_with("__sync_lock_") ||
        (takes_order &&
         std::ranges::any_of(std::span(numbers).subspan(says_if_weak ? 1 : 0), is_weaker)))
        assume_strong_order(unit.program, call.span);
    return takes_order && !numbers.empty() ? order_numbered(numbers.front()) : atomic.order;
}

/// What an argument points to.
Expr check_pointee(Unit& unit, const ast::Expr& pointer, std::string_view name, bool is_changed) {
    Expr place = is_still(unit, pointer, ExprKind::AddressOf)
                     ? check_expression(unit, pointer.operands[0])
                     : dereference(unit, check_expression(unit, pointer), pointer.span);
    if (is_changed || !is_place(place)) place = as_assignable(unit, std::move(place));
    if (place.type->is_scalar()) return place;
    throw SourceError(place.span,
                      fmt::format("'{}' on a '{}' is not supported", name, place.type->text()),
                      "use it on an integer or a pointer");
}

}  // namespace

void assume_strong_order(Program& program, Span span) {
    program.assume(span,
                   "an order weaker than `seq_cst` reorders no more than this machine does, "
                   "though C allows more");
}

std::optional<Expr> check_atomic_call(Unit& unit, const WrittenCall& call) {
    const std::string_view name = call.name.text;
    const std::optional<Atomic> atomic = atomic_named(name);
    if (!atomic) return std::nullopt;
    const OpCode code = atomic->code;
    const std::size_t needed = code == OpCode::Fence ? 0 : 1 + atomic->values;
    if (call.arguments.size() < needed) {
        fail_argument_count(name, call.span, needed, call.arguments.size(),
                            "pass a pointer to the variable, and then the values");
    }
    checked::AtomicCall made{code,
                             atomic->operation,
                             check_orders(unit, call, *atomic, call.arguments.subspan(needed)),
                             atomic->gives,
                             {}};
    if (code == OpCode::Fence) return Expr{std::move(made), call.span, unit.types.nothing(), name};

    std::vector<Expr>& arguments = made.arguments;
    arguments.push_back(check_pointee(unit, call.arguments[0], name, code != OpCode::Load));
    if (Declaration* local = local_of(arguments[0])) local->is_addressed = true;
    const DataType* type = unit.types.unqualified(arguments[0].type);
    if (code == OpCode::Store && needed == 1)
        arguments.push_back(make_constant(0, call.span, type));
    for (const ast::Expr& value : call.arguments.first(needed).subspan(1)) {
        if (arguments.size() == 1 && atomic->gives == Gives::SuccessOrUpdatesExpected) {
            arguments.push_back(check_pointee(unit, value, name, true));
        } else if (code == OpCode::FetchAdd && type->is(Kind::Pointer)) {
            // As in GCC, these count in bytes.
            arguments.push_back(cast(check_integer(unit, value), unit.types.of(Scalar::Long)));
        } else {
            arguments.push_back(check_as(unit, value, type));
        }
    }
    if (code == OpCode::Store) type = unit.types.nothing();
    if (code == OpCode::TestAndSet || atomic->gives == Gives::Success ||
        atomic->gives == Gives::SuccessOrUpdatesExpected)
        type = unit.types.of(Scalar::Bool);
    return Expr{std::move(made), call.span, type, name};
}

}  // namespace interleave::lang::check
