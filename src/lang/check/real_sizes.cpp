// Where it could show that POSIX's types have other sizes here than in glibc.

#include <fmt/format.h>

#include <cstdint>
#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/check/checker.hpp"
#include "lang/check/constants.hpp"
#include "lang/parse/nodes.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::lang {
namespace {

struct RealSize {
    std::string_view types;
    Word bytes;
};

/// In glibc, on x86-64.
constexpr auto kRealSizes = std::to_array<RealSize>({{"pthread_attr_t pthread_rwlock_t", 56},
                                                     {"pthread_cond_t cnd_t", 48},
                                                     {"pthread_mutex_t mtx_t", 40},
                                                     {"pthread_barrier_t sem_t", 32},
                                                     {"pthread_rwlockattr_t", 8}});

bool has_other_size(const DataType& type) {
    if (type.holds_objects()) return true;
    std::vector<const DataType*> parts{&type.element()};
    // No further than this, as a type can hold another many times over.
    constexpr std::size_t kMostParts = 1000;
    for (std::size_t i = 0; i < std::min(parts.size(), kMostParts); ++i) {
        if (parts[i]->alias == "pthread_attr_t" || parts[i]->alias == "pthread_rwlockattr_t")
            return true;
        if (!parts[i]->is(DataType::Kind::Record)) continue;
        for (const Member& member : parts[i]->record->members)
            parts.push_back(&member.type->element());
    }
    return false;
}

/// How many bytes a call of `malloc`, `calloc` or `realloc` asks for, if that is a constant.
std::optional<Word> bytes_asked_by(const ast::Expr& call) {
    const std::optional<Word> last = constant_value(call.operands.back());
    const std::optional<Word> count =
        call.function->name.text == "calloc" ? constant_value(call.operands.front()) : 1;
    const auto is_small = [](std::optional<Word> n) { return n && *n >= 0 && *n <= INT32_MAX; };
    return is_small(last) && is_small(count) ? std::optional(*last * *count) : std::nullopt;
}

}  // namespace

void Checker::note_measure(const DataType& type, Span span) {
    if (!is_level() && !at_.in_library && has_other_size(type))
        inexact_sizes_.emplace_back(span, &type);
}

void Checker::check_room(ast::Expr& call, const DataType& pointer) {
    if (is_level() || at_.in_library || call.kind != ast::ExprKind::FunctionCall ||
        !call.function->in_library || !lists("malloc calloc realloc", call.function->name.text) ||
        !pointer.is(DataType::Kind::Pointer) || !has_other_size(*pointer.inner))
        return;
    const DataType& held = *pointer.inner;
    const Span span = call.span;
    // Measured by its own type, the block is large enough whatever the size is.
    if (std::erase_if(inexact_sizes_, [&](const auto& measure) {
            return measure.first.begin >= span.begin && measure.first.end <= span.end &&
                   compatible(measure.second->element(), held.element());
        }) > 0)
        return;
    const auto real = std::ranges::find_if(kRealSizes, [&](const RealSize& each) {
        return !held.alias.empty() && lists(each.types, held.alias);
    });
    // After an inexact size, no constant is known to be what it would be to GCC.
    const std::optional<Word> bytes = inexact_sizes_.empty() ? bytes_asked_by(call) : std::nullopt;
    // A block that is too small here fails where it is used.
    if (!bytes || real == kRealSizes.end() || std::cmp_less(*bytes, held.size()))
        return note_measure(held, span);
    if (*bytes >= real->bytes) return;
    ast::Expr failure = ast::make_node(ast::ExprKind::Call, span);
    make_refusal(failure, fmt::format("{} bytes are too few for a {}, which takes {} in glibc",
                                      *bytes, held.alias, real->bytes));
    failure.builtin = OpCode::Undefined;
    std::vector<ast::Expr> first;
    first.push_back(std::move(failure));
    put_before(std::move(first), call);
}

void Checker::assume_sizes() {
    if (inexact_sizes_.empty()) return;
    const auto& [span, type] = inexact_sizes_.front();
    program_.assume(
        span,
        fmt::format("nothing depends on the size of `{}`, which is {} here and another in glibc",
                    type->text(), type->size()));
}

}  // namespace interleave::lang
