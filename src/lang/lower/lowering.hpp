#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "lang/limits.hpp"
#include "lang/lower/emitter.hpp"
#include "lang/parse/ast.hpp"

namespace interleave::lang {

/// What a created thread runs: a function, or else a task.
struct ThreadStart {
    Word pointer = 0;
    const ast::Function* function = nullptr;
    const ast::Expr* task = nullptr;
};

/// What the routines of one program share while they are lowered.
struct LoweringContext {
    Program& program;
    const ast::File& file;
    bool optimise = false;
    /// Calls of the user's functions are real calls, to keep a large program small.
    bool shares_functions = false;
    /// Uses of macros with arguments, in order.
    std::vector<Span> macros{};
    std::size_t budget = limits::kMicroOps;
    std::set<const ast::Function*> called{};
    std::vector<ThreadStart> starts{};
    std::map<const ast::Declaration*, SiteId> stack_sites{};
    std::map<std::pair<std::uint32_t, std::string>, SiteId> heap_sites{};
    std::map<std::string, VariableId> indirect_variables{};
    std::set<std::string> notes{};
};

/// Turns checked syntax into one routine of micro-ops, expanding calls in place where it can. It
/// also makes the checks that depend on the caller, such as "nothing in `atomic` may block".
class Lowering {
public:
    Lowering(LoweringContext& context, std::optional<Word> thread_index)
        : context_(context), thread_index_(thread_index), out_(context.budget, context.macros) {}

    [[nodiscard]] Routine lower_thread(const ast::Stmt& body, Span span);
    [[nodiscard]] Routine lower_main(const ast::Function& main);
    [[nodiscard]] Routine lower_start(const ThreadStart& start);
    [[nodiscard]] Routine lower_final(const ast::Stmt& body, Span span);
    [[nodiscard]] Routine lower_set_up(std::span<const ast::Stmt> statements);
    [[nodiscard]] Routine lower_property(const ast::Property& property);
    /// To find the errors in a function that nothing calls.
    void try_out(const ast::Function& function);

private:
    /// A place whose index or pointer has been evaluated.
    struct Target {
        enum class Kind : std::uint8_t { Slot, Element, Shared, Indirect };

        Kind kind = Kind::Slot;
        const DataType* type = nullptr;
        Span span;
        Order order = Order::Plain;
        /// The local, or the start and length of the local array.
        Operand local{};
        std::uint32_t length = 0;
        /// For Indirect, only the pointer and the offset.
        Place place{};
        std::string name{};
    };
    /// Something that takes a step to leave, however it is left.
    struct OpenBlock {
        enum class Kind : std::uint8_t { Section, Transaction, Memory, Lock, Finally, Plain };

        Kind kind = Kind::Plain;
        Surroundings outside;
        /// The body that a label may be in.
        const ast::Stmt* guard = nullptr;
        std::uint32_t section = 0;
        /// The lock, or the pointer to the block.
        Target target{};
        const ast::Stmt* cleanup = nullptr;
    };
    struct OpenLoop {
        Label exit;
        /// Empty for a switch.
        std::optional<Label> again;
        std::size_t open_blocks;
        bool has_way_out = false;
    };
    struct KnownLabel {
        Label label;
        /// Once it is placed: how many jumps and branches had been met by then.
        std::optional<std::pair<std::size_t, int>> placed_at{};
        /// The ways that come from further up, each with the local slots that are in scope there.
        std::vector<std::pair<Label, std::uint32_t>> ways{};
    };
    struct OpenFunction {
        Label exit{};
        /// For a struct, the pointer to where it goes. Absent if nothing takes it.
        Operand result;
        const DataType* result_type = nullptr;
        std::size_t open_blocks = 0;
        std::size_t open_loops = 0;
        std::optional<VariableId> monitor{};
        /// Exit for `main`, and Finish for what a thread starts in.
        std::optional<OpCode> ending{};
        /// With those that last as long as the call.
        std::size_t body_blocks = 0;
        std::map<const ast::Stmt*, KnownLabel> labels{};
        /// Of a library function: its further arguments.
        std::vector<Operand> rest{};
        const ast::Function* declared = nullptr;
    };
    /// What a block that `malloc` is about to make will hold.
    struct Purpose {
        const DataType* type = nullptr;
        std::string_view name;
    };

    // lowering.cpp: routines, and the rules on what may stand where.
    Routine finish(Span span);
    void lower_outermost(const ast::Function& function, std::span<const Operand> arguments,
                         OpCode ending);
    Op& emit(OpCode code, Span span);
    Op& emit_on(OpCode code, const Place& target, Span span);
    /// An op after which the thread goes no further.
    Op& emit_last(OpCode code, Span span);
    void check_allowed(const Op& op, const Variable* target) const;
    void check_hansen_signals(const Routine& routine) const;
    [[nodiscard]] const Variable& variable(VariableId id) const {
        return context_.program.variable(id);
    }
    [[nodiscard]] bool in_library() const { return out_.around.library_call.has_value(); }

    [[nodiscard]] bool is_users_c() const {
        return context_.program.dialect == Dialect::C && !in_library();
    }
    /// The value of what was never given one: zero, unless this is C.
    Operand unset(Origin origin, Scalar scalar);
    Operand unset(const ast::Declaration& local, Scalar scalar);
    Operand unset_result(const ast::Function& function);

    // statements.cpp
    void lower_statement(const ast::Stmt& statement);
    void lower_by_kind(const ast::Stmt& statement);
    void lower_scoped(const ast::Stmt& statement);
    /// A block's statements, or any other statement itself.
    void lower_contents(const ast::Stmt& statement);
    void lower_if(const ast::Stmt& statement);
    void lower_loop(const ast::Stmt& loop);
    void lower_switch(const ast::Stmt& statement);
    void lower_atomic(const ast::Stmt& statement);
    void lower_transaction(const ast::Stmt& statement);
    void lower_guarded(const ast::Stmt& statement);
    /// A body that takes no step to leave.
    void lower_plainly(const ast::Stmt& body);
    void enter_section(OpCode code, std::string_view name, Span span);

    // jumps.cpp
    KnownLabel& label_for(const ast::Stmt& label);
    void lower_jump(const ast::Stmt& statement);
    void lower_goto(const ast::Stmt& statement);
    void lower_label(const ast::Stmt& label);
    /// The way from here to a label.
    Label way_to(const ast::Stmt& label);
    void lower_return(const ast::Stmt& statement);
    /// Emits the ways out of all blocks but the first `kept`, which stay open for other paths.
    void leave_blocks(std::size_t kept, Span span, bool frees_memory = true);
    void leave_block(std::size_t block, Span span);
    void close_blocks(std::size_t kept, Span span);

    // locals.cpp
    void lower_declaration(const ast::Declaration& declaration);
    void lower_lengths(const ast::Declaration& declaration);
    Operand declare_with(const ast::Declaration& declaration, Operand value, Span span);
    Operand declare_hidden(Operand value, Span span);
    /// A slot that whoever starts the routine fills.
    Operand receive(const ast::Declaration* parameter, Span span);
    /// The same, for the pointer to another thread's local.
    Operand borrow(const ast::Declaration& local);
    void make_owned_blocks(const ast::Stmt& statement);
    void make_block(const ast::Declaration& declaration);
    Op& emit_allocation(const ast::Declaration& declaration);
    void fill_block(const ast::Declaration& declaration);
    void bind_parameters(const ast::Function& function, std::span<const Operand> arguments);
    Operand size_of(const DataType& type, Span span);

    // places.cpp
    /// `is_at_risk`: something evaluated before it is used may assign to a local.
    Target lower_place(const ast::Expr& expr, bool is_at_risk = false);
    Target lower_target(const ast::Expr& parent, std::size_t i);
    Target target_at(Operand pointer, std::uint32_t offset, const DataType* type, Span span) const;
    Place place_of(const Target& target);
    Operand address_of(const Target& target);
    Operand lower_address(const ast::Expr& place);
    Operand advance(Operand pointer, Operand count, Operand size, std::uint32_t bound, Span span);
    Operand load(const Target& source);
    void store(const Target& target, Operand value, Span span);
    /// With no source, it writes zeros.
    void copy(const Target& to, const Target* from, Span span);

    // expressions.cpp
    Operand lower_value(const ast::Expr& expr);
    /// The value, for a pointer of that type and name.
    Operand lower_value_for(const ast::Expr& expr, Purpose pointer);
    void lower_effect(const ast::Expr& expr);
    void lower_condition(const ast::Expr& expr, Label if_true, Label if_false);
    void lower_ordering(const ast::Expr& expr, Label if_true, Label if_false);
    void branch(Operator operation, Operand a, Operand b, Span span, Label if_true, Label if_false);
    /// Evaluates operand `i`, into a register if a later operand could change it.
    Operand lower_operand(const ast::Expr& parent, std::size_t i);
    Operand lower_choice(const ast::Expr& expr);
    Operand lower_statements(const ast::Expr& expr);
    Operand compute(Operator operation, Operand a, Operand b, std::uint32_t free_from, Span span);
    /// The same, for arithmetic that the user wrote.
    Operand calculate(Operator operation, Operand a, Operand b, std::uint32_t free_from, Span span);
    Operand convert(Operand value, Scalar to, Span span);
    Operand copy_to_register(Operand value, Span span);
    void move(Operand to, Operand value, Span span);

    // updates.cpp
    Operand lower_assignment(const ast::Expr& expr, bool value_needed);
    Operand lower_update(const ast::Expr& expr, const Target& target, bool value_needed);
    Operand lower_atomic_call(const ast::Expr& call);
    Operand update_atomically(const Target& target, Operator operation, Operand value,
                              bool gives_new);

    // calls.cpp
    Operand lower_call(const ast::Expr& call, bool value_needed);
    Operand lower_library_call(const ast::Expr& call, bool value_needed);
    Operand lower_pointer_call(const ast::Expr& call);
    Operand result_for(const ast::Expr& call, const DataType& type);
    [[nodiscard]] bool is_shared(const ast::Function& function) const;
    /// Gives argument `i` a home for as long as the call lasts.
    Operand pass(const ast::Function& function, std::size_t i, Operand value, Span span);
    Target place_behind(const ast::Expr& pointer, Operand value, const DataType& wanted);
    Operand expand_simply(const ast::Function& function, std::span<const Operand> arguments,
                          Operand result, Span span);
    void invoke(const ast::Function& function, std::vector<Operand> arguments, Operand result,
                Span span);
    void expand(const ast::Function& function, std::span<const Operand> arguments, Operand result,
                Span span, bool is_entered = false);
    void call_shared(const ast::Function& function, std::vector<Operand> arguments, Operand result,
                     Span span);

    // builtins.cpp
    Operand lower_builtin(const ast::Expr& call, bool value_needed);
    Operand lower_object_operation(const ast::Expr& call, bool value_needed);
    Operand lower_condition_wait(const ast::Expr& call, bool value_needed);
    void lower_note(const ast::Expr& call);
    void refuse_bodiless(Operand pointer, Span span);
    void lower_signals(const ast::Expr& call);
    void lower_assert(const ast::Expr& call);
    Operand lower_machine_operation(const ast::Expr& call, bool value_needed);
    Operand lower_task(const ast::Expr& task);
    void allow_start(const ThreadStart& start);
    SiteId heap_site(Operand size, Span span);

    LoweringContext& context_;
    std::optional<Word> thread_index_;
    Emitter out_;
    Label end_ = out_.new_label();
    /// Of an addressed local, the slot that points to it.
    std::map<const ast::Declaration*, Operand> locals_;
    /// The library's parameters that take places by name.
    std::map<const ast::Declaration*, Target> places_;
    std::map<LengthId, Operand> lengths_;
    std::map<const ast::Expr*, Operand> hoisted_;
    std::vector<OpenBlock> blocks_;
    std::vector<OpenLoop> loops_;
    OpenFunction function_;
    /// The functions being expanded, outermost first.
    std::vector<const ast::Function*> expanding_;
    /// The one copy of a function that real calls run, for the sections and the step around it.
    std::map<std::tuple<const ast::Function*, std::uint32_t, std::uint32_t, Pc>, Label> shared_;
    /// Where the `atomic` or `assert` that is open began.
    Pc step_start_ = 0;
    Purpose purpose_;
    /// While in a transaction: where it starts again, and its copy of the locals.
    std::optional<Label> retry_;
    Operand saved_locals_;
    std::uint32_t saved_count_ = 0;
    bool in_property_ = false;
    bool in_final_ = false;
    bool runs_alone_ = false;
    bool is_trial_ = false;
    bool in_cleanup_ = false;
    bool marks_progress_ = false;
    std::size_t jumps_ = 0;
    int branches_ = 0;
    int depth_ = 0;
};

/// What a value of the type is in a register: a struct or an array is its address.
[[nodiscard]] inline Scalar scalar_of(const DataType& type) {
    return type.is(DataType::Kind::Number) || type.is(DataType::Kind::Void) ? type.scalar
                                                                            : Scalar::Pointer;
}

/// Whether an operand after the `i`-th could assign to a local.
[[nodiscard]] bool assigns_after(const ast::Expr& parent, std::size_t i);

}  // namespace interleave::lang
