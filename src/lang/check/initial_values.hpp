#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <utility>

#include "lang/checked/tree.hpp"
#include "lang/parse/ast.hpp"

namespace interleave::lang::check {

/// What one initialiser has given so far. A designator can lead back to a part that has values, and
/// a new list for that part replaces them all.
class InitialValues {
public:
    explicit InitialValues(checked::Declaration& declared) : declaration(declared) {}

    void reach(std::uint32_t end) { end_ = std::max(end_, end); }
    /// Drops the values that a new one for this part replaces.
    void make_way(const DataType& part, std::uint32_t offset);
    /// A union keeps the values of only one member.
    void choose_member(const Record& of_union, std::uint32_t offset, std::size_t member);
    /// For one more element of `[first ... last] = value`. Throws if there have been too many.
    void count_repeat(const ast::Expr& value);
    /// Throws unless what these bytes were last given is the same however often it is worked out.
    void require_repeatable(std::uint32_t offset, std::uint32_t size) const;
    /// The furthest that has been reached.
    [[nodiscard]] std::uint32_t end() const { return end_; }

    checked::Declaration& declaration;

private:
    void discard(std::uint32_t offset, std::uint32_t size);

    std::uint32_t end_ = 0;
    bool has_records_ = false;
    std::size_t copied_nodes_ = 0;
    std::map<std::pair<const Record*, std::uint32_t>, std::size_t> chosen_members_;
};

}  // namespace interleave::lang::check
