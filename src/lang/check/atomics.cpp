// <stdatomic.h>, and GCC's __sync and __atomic built-ins. They take any type, so they are no part
// of the library.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/check/checker.hpp"
#include "lang/check/constants.hpp"
#include "lang/parse/nodes.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::lang {

using ast::Expr;
using ast::ExprKind;
using ast::Gives;

namespace {

struct Atomic {
    std::string_view names;
    OpCode code;
    /// After the pointer.
    std::size_t values;
    Gives gives = Gives::Old;
    Order order = Order::SequentiallyConsistent;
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

std::optional<Atomic> atomic_named(std::string_view name, Operator& operation) {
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
        operation = meaning;
        return Atomic{"", OpCode::FetchAdd, 1, gives_old ? Gives::Old : Gives::New};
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

}  // namespace

void Checker::assume_strong_order(Span span) {
    program_.assume(span,
                    "an order weaker than `seq_cst` reorders no more than this machine does, "
                    "though C allows more");
}

bool Checker::check_atomic_call(Expr& call) {
    const std::string_view name = call.name.text;
    const std::optional<Atomic> atomic =
        name.find("atomic_") == std::string_view::npos && !name.starts_with("__sync_")
            ? std::nullopt
            : atomic_named(name, call.operation);
    if (!atomic) return false;
    std::vector<Expr>& operands = call.operands;
    const bool is_fence = atomic->code == OpCode::Fence;
    const std::size_t needed = is_fence ? 0 : 1 + atomic->values;
    if (operands.size() < needed) {
        throw SourceError(call.span,
                          fmt::format("'{}' takes {}, not {}", name, counted(needed, "argument"),
                                      operands.size()),
                          "pass a pointer to the variable, and then the values");
    }
    call.order = atomic->order;
    for (Expr& order : std::span(operands).subspan(needed)) check_integer(order);
    std::span<const Expr> orders = std::span(operands).subspan(needed);
    bool is_weak = name.find("_weak") != std::string_view::npos;
    if (name == "__atomic_compare_exchange_n" && !orders.empty()) {
        is_weak = constant_value(orders.front()) != 0;
        orders = orders.subspan(1);
    }
    if (is_weak)
        program_.assume(call.span, "a weak compare-exchange fails only if the values differ");
    const auto is_weaker = [](const Expr& order) { return constant_value(order) != kSeqCst; };
    if (name.starts_with("__sync_lock_") ||
        (atomic->order == Order::SequentiallyConsistent && std::ranges::any_of(orders, is_weaker)))
        assume_strong_order(call.span);
    if (operands.size() > needed && atomic->order == Order::SequentiallyConsistent)
        call.order = order_numbered(constant_value(operands[needed]));
    operands.resize(needed);
    call.kind = ExprKind::AtomicCall;
    call.builtin = atomic->code;
    call.gives = atomic->gives;
    call.type = types_.nothing();
    if (is_fence) return true;

    const auto resolve_pointer = [&](Expr& pointer) {
        if (pointer.kind == ExprKind::AddressOf && pointer.type == nullptr) {
            ast::lift(pointer);
        } else {
            pointer = ast::make_node(ExprKind::Indirect, Span(pointer.span), std::move(pointer));
        }
        check_expression(pointer);
        if (atomic->code != OpCode::Load || pointer.kind == ExprKind::Constant)
            check_assignable(pointer);
        if (pointer.type->is_scalar()) return;
        throw SourceError(
            pointer.span,
            fmt::format("'{}' on a '{}' is not supported", name, pointer.type->text()),
            "use it on an integer or a pointer");
    };
    resolve_pointer(operands[0]);
    if (operands[0].kind == ExprKind::Local) operands[0].local->is_addressed = true;
    const DataType* type = types_.unqualified(operands[0].type);
    if (atomic->code != OpCode::Store) call.type = type;
    if (atomic->gives >= Gives::Success || atomic->code == OpCode::TestAndSet)
        call.type = types_.of(Scalar::Bool);
    if (atomic->code == OpCode::Store && operands.size() == 1)
        operands.push_back(ast::make_constant(0, call.span, type));
    for (std::size_t i = 1; i < operands.size(); ++i) {
        if (i == 1 && atomic->gives == Gives::SuccessOrUpdatesExpected) {
            resolve_pointer(operands[i]);
        } else if (atomic->code == OpCode::FetchAdd && type->is(DataType::Kind::Pointer)) {
            // As in GCC, these count in bytes.
            check_integer(operands[i]);
            cast(operands[i], types_.of(Scalar::Long));
        } else {
            convert(operands[i], type);
        }
    }
    return true;
}

}  // namespace interleave::lang
