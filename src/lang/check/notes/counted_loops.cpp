#include "lang/check/notes/counted_loops.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <ranges>
#include <string_view>
#include <utility>
#include <variant>

#include "lang/checked/constants.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::lang {
namespace {

using checked::Expr;
using Knob = CountedLoop::Knob;

/// A smaller number is not what makes a loop long.
constexpr double kLargeBound = 50;
constexpr int kLongestChain = 6;

/// A variable, or a member of any struct.
using Holder = std::variant<VariableId, const checked::Declaration*, std::string_view>;

std::optional<Holder> holder_of(const Expr& expr) {
    if (const auto* shared = expr.node.as<checked::Shared>()) return shared->variable;
    if (const checked::Declaration* local = local_of(expr)) return local;
    if (const auto* constant = expr.node.as<checked::Constant>();
        constant != nullptr && constant->declaration != nullptr)
        return constant->declaration;
    if (expr.node.is<checked::Indirect>() && !expr.name.empty()) return expr.name;
    return std::nullopt;
}

class Finder {
public:
    explicit Finder(const Preprocessed& text) : text_(text) {}

    std::vector<CountedLoop> find(const checked::File& file) {
        for (const checked::Declaration* global : file.members.declarations) read(*global);
        for (const checked::Function* function : file.members.functions) {
            if (function->body) read(*function->body);
        }
        for (const checked::Thread& thread : file.threads) read(*thread.body);
        std::vector<CountedLoop> found;
        for (const auto& [span, test] : loops_) {
            CountedLoop counted{span};
            visited_ = 0;
            trace(*test, counted, 0);
            found.push_back(std::move(counted));
        }
        return found;
    }

private:
    void read(const checked::Declaration& declaration) {
        for (const checked::Initial& initial : declaration.initials) {
            read(initial.value);
            values_.emplace(&declaration, &initial.value);
            if (!declaration.is_local) starts_.emplace(declaration.name, &initial.value);
        }
    }

    void read(const checked::Stmt& statement) {
        if (const auto* locals = statement.node.as<checked::Declare>()) {
            for (const checked::Declaration* local : locals->declarations) read(*local);
        } else if (const auto* loop = statement.node.as<checked::Loop>()) {
            if (loop->test) read(*loop->test);
            if (loop->test && !constant_value(*loop->test))
                loops_.emplace_back(statement.span, &*loop->test);
        } else {
            for (const Expr* expr : expressions_of(statement)) read(*expr);
        }
        for (const checked::Stmt* child : children_of(statement)) read(*child);
    }

    void read(const Expr& expr) {
        if (const auto* assign = expr.node.as<checked::Assign>()) {
            if (const auto holder = holder_of(*assign->target))
                values_.emplace(*holder, &*assign->value);
        }
        if (const auto* call = expr.node.as<checked::FunctionCall>();
            call != nullptr && !call->function->in_library) {
            for (const auto& [parameter, argument] :
                 std::views::zip(call->function->parameters, call->arguments))
                values_.emplace(parameter, &argument);
        }
        if (const checked::Stmt* block = statements_in(expr)) read(*block);
        for (const Expr* operand : operands_of(expr)) read(*operand);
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
        if (!expr.node.is<checked::Constant>() || holder_of(expr)) return false;
        loop.knob = Knob::Number;
        loop.value = expr.span;
        return true;
    }

    static bool trace_argument(const checked::FunctionCall& call, CountedLoop& loop) {
        if (!call.function->in_library ||
            !lists("atoi atol atoll atof strtol strtoul strtoll strtod", call.function->name))
            return false;
        const auto* text = call.arguments[0].node.as<checked::Indirect>();
        const auto* element =
            text != nullptr ? text->pointer->node.as<checked::Element>() : nullptr;
        if (element == nullptr || element->start->name != "argv") return false;
        const std::optional<Word> number = constant_value(*element->index);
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
        if (const auto* call = expr.node.as<checked::FunctionCall>())
            return trace_argument(*call, loop);
        if (const auto holder = holder_of(expr)) {
            std::vector<const Expr*> sources;
            for (auto [given, end] = values_.equal_range(*holder); given != end; ++given)
                sources.push_back(given->second);
            // What is assigned later takes the place of a starting value.
            std::ranges::reverse(sources);
            if (const auto start = starts_.find(expr.name);
                start != starts_.end() && local_of(expr) == nullptr)
                sources.push_back(start->second);
            return std::ranges::any_of(
                sources, [&](const Expr* source) { return trace(*source, loop, depth + 1); });
        }
        return std::ranges::any_of(
            operands_of(expr) | std::views::reverse,
            [&](const Expr* operand) { return trace(*operand, loop, depth); });
    }

    const Preprocessed& text_;
    std::multimap<Holder, const Expr*> values_;
    std::map<std::string_view, const Expr*> starts_;
    /// Each with its test.
    std::vector<std::pair<Span, const Expr*>> loops_;
    int visited_ = 0;
};

}  // namespace

std::vector<CountedLoop> find_counted_loops(const checked::File& file, const Preprocessed& text) {
    return Finder(text).find(file);
}

}  // namespace interleave::lang
