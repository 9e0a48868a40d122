#include "lang/check/notes/counted_loops.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <string_view>
#include <utility>
#include <variant>

#include "lang/check/constants.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::lang {
namespace {

using ast::Expr;
using ast::ExprKind;
using Knob = CountedLoop::Knob;

/// A smaller number is not what makes a loop long.
constexpr double kLargeBound = 50;
constexpr int kLongestChain = 6;

/// A variable, or a member of any struct.
using Holder = std::variant<VariableId, const ast::Declaration*, std::string_view>;

std::optional<Holder> holder_of(const Expr& expr) {
    if (expr.kind == ExprKind::Shared) return expr.variable;
    if (expr.kind == ExprKind::Local || (expr.kind == ExprKind::Constant && expr.local != nullptr))
        return expr.local;
    if (expr.kind == ExprKind::Indirect && !expr.name.text.empty()) return expr.name.text;
    return std::nullopt;
}

class Finder {
public:
    explicit Finder(const Preprocessed& text) : text_(text) {}

    std::vector<CountedLoop> find(const ast::File& file) {
        for (const ast::Declaration& global : file.members.declarations) read(global);
        for (const ast::Function& function : file.members.functions) {
            if (function.body) read(*function.body);
        }
        for (const ast::Thread& thread : file.threads) read(thread.body);
        std::vector<CountedLoop> found;
        for (const ast::Stmt* loop : loops_) {
            CountedLoop counted{loop->span};
            visited_ = 0;
            trace(*loop->expr, counted, 0);
            found.push_back(std::move(counted));
        }
        return found;
    }

private:
    void read(const ast::Declaration& declaration) {
        for (const ast::Initial& initial : declaration.initials) {
            read(initial.value);
            values_.emplace(&declaration, &initial.value);
            if (!declaration.is_local) starts_.emplace(declaration.name.text, &initial.value);
        }
    }

    void read(const ast::Stmt& statement) {
        for (const ast::Declaration& local : statement.declarations) read(local);
        if (statement.expr) read(*statement.expr);
        if (statement.kind == ast::StmtKind::Loop && statement.expr &&
            !constant_value(*statement.expr))
            loops_.push_back(&statement);
        for (const ast::Stmt& child : statement.children) read(child);
    }

    void read(const Expr& expr) {
        if (expr.kind == ExprKind::Assign && expr.operation == Operator::None) {
            if (const auto holder = holder_of(expr.operands[0]))
                values_.emplace(*holder, &expr.operands[1]);
        }
        if (expr.kind == ExprKind::FunctionCall && !expr.function->in_library) {
            for (std::size_t i = 0;
                 i < std::min(expr.operands.size(), expr.function->parameters().size()); ++i)
                values_.emplace(&expr.function->parameters()[i], &expr.operands[i]);
        }
        if (expr.block) read(*expr.block);
        for (const Expr& operand : expr.operands) read(operand);
    }

    bool trace_constant(const Expr& expr, Word value, CountedLoop& loop) const {
        if (!expr.type->is(DataType::Kind::Number) ||
            real_of(converted(value, expr.type->scalar, Scalar::Double), Scalar::Double) <
                kLargeBound)
            return false;
        for (const MacroUse& use : text_.uses) {
            if (use.use != expr.span || use.takes_arguments) continue;
            const bool is_open =
                !use.definition || std::ranges::count(text_.tested_names, use.name) > 0;
            if (std::ranges::count(text_.macro_names, use.name) == 0) return false;
            loop = {loop.span, is_open ? Knob::Define : Knob::Macro, use.name,
                    use.definition.value_or(Span{})};
            return true;
        }
        if (expr.kind != ExprKind::Constant || holder_of(expr)) return false;
        loop.knob = Knob::Number;
        loop.value = expr.span;
        return true;
    }

    static bool trace_argument(const Expr& call, CountedLoop& loop) {
        if (!call.function->in_library ||
            !lists("atoi atol atoll atof strtol strtoul strtoll strtod", call.function->name.text))
            return false;
        const Expr& text = call.operands[0];
        if (text.kind != ExprKind::Indirect || text.operands[0].kind != ExprKind::Element ||
            text.operands[0].operands[0].name.text != "argv")
            return false;
        const std::optional<Word> number = constant_value(text.operands[0].operands[1]);
        if (!number || *number < 1) return false;
        loop.knob = Knob::Argument;
        loop.argument = static_cast<std::size_t>(*number);
        return true;
    }

    bool trace(const Expr& expr, CountedLoop& loop, int depth) {
        constexpr int kMostVisited = 1000;
        if (depth > kLongestChain || ++visited_ > kMostVisited) return false;
        if (const auto value = constant_value(expr); value && trace_constant(expr, *value, loop))
            return true;
        if (expr.kind == ExprKind::FunctionCall) return trace_argument(expr, loop);
        if (const auto holder = holder_of(expr)) {
            std::vector<const Expr*> sources;
            for (auto [given, end] = values_.equal_range(*holder); given != end; ++given)
                sources.push_back(given->second);
            // What is assigned later takes the place of a starting value.
            std::ranges::reverse(sources);
            if (const auto start = starts_.find(expr.name.text);
                start != starts_.end() && expr.kind != ExprKind::Local)
                sources.push_back(start->second);
            return std::ranges::any_of(
                sources, [&](const Expr* source) { return trace(*source, loop, depth + 1); });
        }
        return std::any_of(expr.operands.rbegin(), expr.operands.rend(),
                           [&](const Expr& operand) { return trace(operand, loop, depth); });
    }

    const Preprocessed& text_;
    std::multimap<Holder, const Expr*> values_;
    std::map<std::string_view, const Expr*> starts_;
    std::vector<const ast::Stmt*> loops_;
    int visited_ = 0;
};

}  // namespace

std::vector<CountedLoop> find_counted_loops(const ast::File& file, const Preprocessed& text) {
    return Finder(text).find(file);
}

}  // namespace interleave::lang
