#include "lang/checked/constants.hpp"

#include <cstdint>
#include <variant>

namespace interleave::lang::checked {
namespace {

using Value = std::optional<Word>;

struct Evaluator {
    const DataType& type;
    Value thread_index;

    [[nodiscard]] Value of(const Box<Expr>& operand) const {
        return constant_value(*operand, thread_index);
    }
    [[nodiscard]] Value address_of(const Indirect& place) const {
        return of(place.pointer).transform([&](Word start) {
            return advanced(start, place.offset, 1);
        });
    }

    Value operator()(const Constant& constant) const { return constant.value; }
    Value operator()(const ThreadIndex& /*id*/) const { return thread_index; }
    Value operator()(const Unary& unary) const {
        return of(unary.operand).and_then([&](Word a) {
            return apply(unary.operation, a, 0, unary.operand->type->scalar);
        });
    }
    Value operator()(const Binary& binary) const {
        const Value a = of(binary.left);
        if (!a) return std::nullopt;
        if (binary.operation == Operator::And && *a == 0) return 0;
        if (binary.operation == Operator::Or && *a != 0) return 1;
        const Value b = of(binary.right);
        if (!b) return std::nullopt;
        if (binary.operation == Operator::And || binary.operation == Operator::Or) return *b != 0;
        return apply(binary.operation, *a, *b, binary.left->type->scalar);
    }
    Value operator()(const Conditional& choice) const {
        const Value test = type.is_scalar() ? of(choice.test) : std::nullopt;
        return test ? of(*test != 0 ? choice.then : choice.otherwise) : std::nullopt;
    }
    Value operator()(const Cast& cast) const {
        if (!type.is_scalar()) return std::nullopt;
        return of(cast.operand).transform([&](Word a) {
            return converted(a, cast.operand->type->scalar, type.scalar);
        });
    }
    Value operator()(const AddressOf& address) const {
        const auto* place = address.place->node.as<Indirect>();
        return place != nullptr ? address_of(*place) : std::nullopt;
    }
    // Within an expression, an array stands for its address.
    Value operator()(const Indirect& place) const {
        return type.is(DataType::Kind::Array) ? address_of(place) : std::nullopt;
    }
    Value operator()(const Element& element) const {
        const Value start = of(element.start);
        const Value index = start ? of(element.index) : std::nullopt;
        const Value size = index ? of(element.size) : std::nullopt;
        if (!size || (element.bound != 0 && static_cast<std::uint64_t>(*index) >= element.bound))
            return std::nullopt;
        return advanced(*start, *index, *size);
    }
    Value operator()(const auto& /*other*/) const { return std::nullopt; }
};

}  // namespace

std::optional<Word> constant_value(const Expr& expr, std::optional<Word> thread_index) {
    return std::visit(Evaluator{*expr.type, thread_index}, expr.node);
}

bool is_null(const Expr& expr) {
    if (is_builtin(expr, OpCode::Refuse)) return true;
    const bool may_be = expr.type->is_integer() || (expr.type->is(DataType::Kind::Pointer) &&
                                                    expr.type->inner->is(DataType::Kind::Void) &&
                                                    expr.type->inner->qualifiers == Qualifiers{});
    return may_be && constant_value(expr) == 0;
}

}  // namespace interleave::lang::checked
