#include "lang/check/real_sizes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/check/calls.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::lang::check {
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
        if (!parts[i]->is(Kind::Record)) continue;
        for (const Member& member : parts[i]->record->members)
            parts.push_back(&member.type->element());
    }
    return false;
}

/// How many bytes a call of `malloc`, `calloc` or `realloc` asks for, if that is a constant.
std::optional<Word> bytes_asked_by(const checked::FunctionCall& call) {
    const std::optional<Word> last = constant_value(call.arguments.back());
    const std::optional<Word> count =
        call.function->name == "calloc" ? constant_value(call.arguments.front()) : 1;
    const auto is_small = [](std::optional<Word> n) { return n && *n >= 0 && *n <= INT32_MAX; };
    return is_small(last) && is_small(count) ? std::optional(*last * *count) : std::nullopt;
}

}  // namespace

void note_measure(Unit& unit, const DataType& type, Span span) {
    if (!unit.is_level() && !unit.at.in_library && has_other_size(type))
        unit.inexact_sizes.emplace_back(span, &type);
}

Expr with_room_checked(Unit& unit, Expr value, const DataType& pointer) {
    const auto* call = value.node.as<checked::FunctionCall>();
    if (unit.is_level() || unit.at.in_library || call == nullptr || !call->function->in_library ||
        !lists("malloc calloc realloc", call->function->name) || !pointer.is(Kind::Pointer) ||
        !has_other_size(*pointer.inner))
        return value;
    const DataType& held = *pointer.inner;
    const Span span = value.span;
    // Measured by its own type, the block is large enough whatever the size is.
    if (std::erase_if(unit.inexact_sizes, [&](const auto& measure) {
            return measure.first.begin >= span.begin && measure.first.end <= span.end &&
                   compatible(measure.second->element(), held.element());
        }) > 0)
        return value;
    const auto real = std::ranges::find_if(kRealSizes, [&](const RealSize& each) {
        return !held.alias.empty() && lists(each.types, held.alias);
    });
    // After an inexact size, no constant is known to be what it would be to GCC.
    const std::optional<Word> bytes =
        unit.inexact_sizes.empty() ? bytes_asked_by(*call) : std::nullopt;
    // A block that is too small here fails where it is used.
    if (!bytes || real == kRealSizes.end() || std::cmp_less(*bytes, held.size())) {
        note_measure(unit, held, span);
        return value;
    }
    if (*bytes >= real->bytes) return value;
    Expr failure =
        make_refusal(unit, {{}, span},
                     fmt::format("{} bytes are too few for a {}, which takes {} in glibc", *bytes,
                                 held.alias, real->bytes),
                     OpCode::Undefined);
    const DataType* type = value.type;
    return {checked::Comma{std::move(failure), std::move(value)}, span, type};
}

void assume_sizes(Unit& unit) {
    if (unit.inexact_sizes.empty()) return;
    const auto& [span, type] = unit.inexact_sizes.front();
    unit.program.assume(
        span,
        fmt::format("nothing depends on the size of `{}`, which is {} here and another in glibc",
                    type->text(), type->size()));
}

}  // namespace interleave::lang::check
