#pragma once

#include "lang/check/conversions.hpp"
#include "lang/check/unit.hpp"

/// Expressions of every kind.
namespace interleave::lang::check {

/// An array stays an array.
Expr check_expression(Unit& unit, const ast::Expr& written);

/// Checking has effects, and so is done once. This is for an expression whose type decides what it
/// is used for: the next `check_expression` of it takes this result.
const Expr& look_ahead(Unit& unit, const ast::Expr& written);
/// Whether it is of that kind, and nothing has looked ahead at it.
[[nodiscard]] inline bool is_still(const Unit& unit, const ast::Expr& written, ExprKind kind) {
    return written.kind == kind && !unit.checked_ahead.contains(&written);
}
/// The `x` of `&x`, or else all of it.
[[nodiscard]] inline const ast::Expr& without_ampersand(const Unit& unit,
                                                        const ast::Expr& written) {
    // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): the tree outlives the checker.
    return is_still(unit, written, ExprKind::AddressOf) ? written.operands[0] : written;
}

inline Expr check_value(Unit& unit, const ast::Expr& written) {
    return as_value(unit, check_expression(unit, written));
}
inline Expr check_integer(Unit& unit, const ast::Expr& written) {
    return as_integer(unit, check_expression(unit, written));
}
inline Expr check_test(Unit& unit, const ast::Expr& written) {
    return as_test(unit, check_expression(unit, written));
}
inline Expr check_as(Unit& unit, const ast::Expr& written, const DataType* type) {
    return convert(unit, check_expression(unit, written), type);
}

}  // namespace interleave::lang::check
