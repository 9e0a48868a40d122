#include "lang/check/initial_values.hpp"

#include <algorithm>
#include <vector>

#include "lang/checked/constants.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang::check {
namespace {

constexpr std::size_t kMostCopiedNodes = 100'000;

std::size_t count_nodes(const ast::Expr& expr) {
    std::size_t count = 1;
    for (const ast::Expr& operand : expr.operands) count += count_nodes(operand);
    return count;
}

bool is_repeatable(const checked::Expr& expr) {
    return constant_value(expr) ||
           (expr.node.is<checked::Local, checked::Unary, checked::Binary, checked::Cast>() &&
            std::ranges::all_of(operands_of(expr), [](const checked::Expr* operand) {
                return is_repeatable(*operand);
            }));
}

bool starts_within(const checked::Initial& initial, std::uint32_t offset, std::uint32_t size) {
    return initial.offset >= offset && initial.offset - offset < size;
}

}  // namespace

void InitialValues::discard(std::uint32_t offset, std::uint32_t size) {
    if (offset >= end_) return;
    // As in GCC, a struct that was given whole goes whole.
    std::erase_if(declaration.initials, [&](const checked::Initial& initial) {
        return initial.offset < offset + size && offset < initial.offset + initial.type->size();
    });
}

void InitialValues::make_way(const DataType& part, std::uint32_t offset) {
    // Among numbers alone no search is needed, since the last value is stored last.
    if (!part.is_scalar() || has_records_) discard(offset, part.size());
    has_records_ = has_records_ || (part.is(DataType::Kind::Record) && &part != declaration.type);
}

void InitialValues::choose_member(const Record& of_union, std::uint32_t offset,
                                  std::size_t member) {
    std::size_t& chosen = chosen_members_.try_emplace({&of_union, offset}, member).first->second;
    if (std::exchange(chosen, member) != member) discard(offset, of_union.size);
}

void InitialValues::count_repeat(const ast::Expr& value) {
    copied_nodes_ += count_nodes(value);
    if (copied_nodes_ <= kMostCopiedNodes) return;
    throw SourceError(value.span, "a range of this many elements is not supported",
                      "fill the array in a loop");
}

void InitialValues::require_repeatable(std::uint32_t offset, std::uint32_t size) const {
    const std::vector<checked::Initial>& initials = declaration.initials;
    for (auto each = initials.rbegin();
         each != initials.rend() && starts_within(*each, offset, size); ++each) {
        if (is_repeatable(each->value)) continue;
        throw SourceError(each->value.span,
                          "a range of elements with such a value is not supported",
                          "put the value in a local variable first");
    }
}

}  // namespace interleave::lang::check
