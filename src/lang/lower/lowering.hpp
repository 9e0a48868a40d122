#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string_view>
#include <vector>

#include "lang/limits.hpp"
#include "lang/lower/emitter.hpp"
#include "lang/parse/ast.hpp"

namespace interleave::lang {

/// What the routines of one program share while they are lowered.
struct LoweringContext {
    Program& program;
    bool optimise = false;
    std::size_t budget = limits::kMicroOps;
    std::set<const ast::Function*> called;
};

/// Turns checked syntax into one routine of micro-ops, expanding calls in place. It also makes the
/// checks that depend on the caller, such as "nothing in `atomic` may block".
class Lowering {
public:
    Lowering(LoweringContext& context, std::optional<Word> thread_index)
        : context_(context), thread_index_(thread_index), out_(context.budget) {}

    [[nodiscard]] Routine lower_thread(const ast::Stmt& body, Span span);
    [[nodiscard]] Routine lower_final(const ast::Stmt& body, Span span);
    [[nodiscard]] Routine lower_property(const ast::Property& property);
    /// A call of the function with zeros: for `main`, and to find the errors in a function that
    /// nothing calls.
    Routine lower_alone(const ast::Function& function);

private:
    /// A block that takes a step to leave, however it is left.
    struct OpenBlock {
        OpCode leave;
        std::uint32_t section;
        Surroundings outside;
    };
    struct OpenLoop {
        Label exit;
        Label again;
        std::size_t open_blocks;
        bool has_way_out = false;
    };
    struct OpenFunction {
        Label exit{};
        Operand result;
        std::size_t open_blocks = 0;
        std::size_t open_loops = 0;
        std::optional<VariableId> monitor;
    };
    /// A variable or array element whose index has been evaluated.
    struct Target {
        const ast::Expr& expr;
        Operand index;
    };

    // lowering.cpp: routines, and the rules on what may stand where.
    Routine finish(Span span);
    Op& emit(OpCode code, Span span);
    Op& emit_on(OpCode code, const Place& target, Span span);
    void check_allowed(const Op& op, const Variable* target) const;
    void check_hansen_signals(const Routine& routine) const;
    [[nodiscard]] const Variable& variable(VariableId id) const {
        return context_.program.variable(id);
    }

    // statements.cpp
    void lower_statement(const ast::Stmt& statement);
    void lower_scoped(const ast::Stmt& statement);
    void lower_declaration(const ast::Declaration& declaration);
    Operand declare_with(const ast::Declaration& declaration, Operand value, Span span);
    void lower_if(const ast::Stmt& statement);
    void lower_loop(const ast::Stmt& loop);
    void lower_jump(const ast::Stmt& statement);
    void lower_atomic(const ast::Stmt& statement);
    void lower_transaction(const ast::Stmt& statement);
    void enter_section(OpCode code, std::string_view name, Span span);
    void leave_block(const OpenBlock& block, Span span);
    void close_block(Span span);

    // expressions.cpp
    Operand lower_value(const ast::Expr& expr);
    void lower_effect(const ast::Expr& expr);
    void lower_condition(const ast::Expr& expr, Label if_true, Label if_false);
    void lower_ordering(const ast::Expr& expr, Label if_true, Label if_false);
    void branch(Operator operation, Operand a, Operand b, Span span, Label if_true, Label if_false);
    /// Evaluates operand `i`, into a register if a later operand could change it.
    Operand lower_operand(const ast::Expr& parent, std::size_t i);
    Operand lower_choice(const ast::Expr& expr);
    Operand lower_assignment(const ast::Expr& expr, bool value_needed);
    Target lower_target(const ast::Expr& parent, std::size_t i);
    Operand load(const Target& source);
    void store(const Target& target, Operand value, Span span);
    Operand compute(Operator operation, Operand a, Operand b, std::uint32_t free_from, Span span);
    Operand convert(Operand value, Type type, Span span);
    Operand copy_to_register(Operand value, Span span);
    void move(Operand to, Operand value, Span span);

    // calls.cpp
    Operand lower_call(const ast::Expr& call);
    Operand lower_builtin(const ast::Expr& call);
    Operand lower_object_operation(const ast::Expr& call);
    void lower_condition_wait(const ast::Expr& call);
    void lower_assert(const ast::Expr& call);

    LoweringContext& context_;
    std::optional<Word> thread_index_;
    Emitter out_;
    std::map<const ast::Declaration*, Operand> locals_;
    std::map<const ast::Expr*, Operand> hoisted_;
    std::vector<OpenBlock> blocks_;
    std::vector<OpenLoop> loops_;
    OpenFunction function_;
    /// While in a transaction: where it starts again, and its copy of the locals.
    std::optional<Label> retry_;
    Operand saved_locals_;
    std::uint32_t saved_count_ = 0;
    bool in_property_ = false;
    bool in_final_ = false;
    bool marks_progress_ = false;
    int depth_ = 0;
};

}  // namespace interleave::lang
