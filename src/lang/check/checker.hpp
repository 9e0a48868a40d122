#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "lang/check/initial_values.hpp"
#include "lang/parse/ast.hpp"
#include "lang/program/program.hpp"
#include "lang/read/lexer.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {

/// Resolves every name in a syntax tree, checks types and calls, and declares the program's
/// variables, sites and threads (still without code). Throws SourceError at the first mistake.
class Checker {
public:
    Checker(ast::File& file, Program& program, const Environment& environment)
        : file_(file), program_(program), types_(*program.types), environment_(environment) {}

    void check();

private:
    struct Constant {
        Word value;
        const DataType* type;
        /// Null for an enumerator, which has no address.
        ast::Declaration* declaration = nullptr;
    };
    /// A SiteId is a thread-local variable, and a DataType a typedef.
    using Meaning = std::variant<Constant, VariableId, ast::Declaration*, SiteId, const DataType*>;
    struct Tag {
        const DataType* type;
        Record* record;
    };
    /// Values and functions are looked up apart, so `bool lock` and `lock(m)` can live together.
    struct Scope {
        std::map<std::string_view, Meaning> values;
        std::map<std::string_view, ast::Function*> functions;
        std::map<std::string_view, Tag> tags;
    };
    /// A function, a thread or a task, while its statements are checked.
    struct Body {
        ast::Stmt* whole = nullptr;
        const ast::Function* function = nullptr;
        /// Takes the temporaries made here; null where the block can be jumped into.
        ast::Stmt* block = nullptr;
        ast::Stmt* innermost_switch = nullptr;
        int loops = 0;
        /// The sections and the like that are open, and how many were at that switch.
        std::vector<const ast::Stmt*> guards{};
        std::size_t guards_at_switch = 0;
        std::map<std::string_view, const ast::Stmt*> labels{};
        std::vector<std::pair<ast::Stmt*, std::vector<const ast::Stmt*>>> jumps{};
        std::vector<const ast::Declaration*> local_objects{};
        /// Those of the `synchronized` blocks that are open.
        std::vector<VariableId> locks{};
    };
    struct OpenTask {
        ast::Stmt* body;
        std::size_t outer_scopes;
    };
    /// Where the checker stands. Taking in a part of the library starts a fresh one.
    struct Context {
        /// Innermost last.
        std::vector<Scope*> scopes;
        bool in_library = false;
        std::optional<VariableId> monitor{};
        Body* body = nullptr;
        std::vector<OpenTask> tasks{};
        /// In `invariant`, `possible` and `final`, which may look inside monitors.
        bool is_observing = false;
        /// In `sizeof`.
        bool is_unevaluated = false;
        /// Takes the lengths of variable-length arrays; null where there can be none.
        std::vector<ast::VariableLength>* lengths = nullptr;
    };
    struct InitialList;

    [[nodiscard]] bool is_level() const {
        return program_.dialect == Dialect::Level && !at_.in_library;
    }
    /// What GCC warns of is a warning in C, and an error in a level.
    void complain(Span span, const std::string& message, const std::string& suggestion);

    // checker.cpp: the parts of a file.
    void declare_members(ast::Members& members);
    void declare_monitor(ast::Monitor& monitor);
    void declare_threads(ast::Thread& thread);
    void declare_handler(ast::Thread& thread);
    void check_members(ast::Members& members);
    void find_set_up();
    void declare_main(const ast::Function& main);

    // names.cpp
    void declare(const ast::Name& name, Meaning meaning);
    void declare_function(ast::Function& function);
    /// Both also look in the library. `is_generated` lets them find its private names.
    const Meaning* find_value(const ast::Name& name, bool is_generated = false);
    ast::Function* find_function(const ast::Name& name, bool is_generated = false);
    ast::Function* find_library_function(const ast::Name& name);
    void take_in(std::span<const Token> declaration, Span use);
    void resolve_name(ast::Expr& expr);
    void resolve_member(ast::Expr& expr, VariableId monitor);
    void bind(ast::Expr& expr, const Meaning& meaning);
    void capture(ast::Declaration& local);
    std::optional<VariableId> monitor_named_by(const ast::Expr& expr);
    /// `kind` is the type that its place calls for.
    [[noreturn]] void fail_unknown_name(const ast::Name& unknown, std::string_view kind);
    [[noreturn]] void fail_unknown_function(const ast::Name& name);

    // types.cpp
    const DataType* resolve(ast::TypeName& written);
    const DataType* resolve(ast::Specifier& base);
    const DataType* derive(const DataType* type, ast::Derivation& derivation);
    const DataType* derive_array(const DataType* element, ast::Derivation& array);
    const DataType* resolve_record(ast::Specifier& base);
    void lay_out(Record& record, std::vector<ast::Declaration>& members);
    const DataType* resolve_enum(ast::Specifier& base);
    const DataType* type_of(ast::Function& function);
    /// Of the type or the operand of `sizeof` and its kin.
    const DataType* type_measured_by(ast::Expr& measure);
    void require_complete(const DataType& type, Span span) const;

    // variables.cpp
    void check_declaration(ast::Declaration& declaration, bool is_local);
    void declare_shared(ast::Declaration& declaration, bool is_local);
    VariableId add_variable(const ast::Declaration& declaration, bool is_local);
    void set_starting_values(ast::Declaration& declaration, VariableId id);
    std::vector<Fill> fills_of(ast::Declaration& declaration);
    void declare_local(ast::Declaration& declaration);
    ast::Declaration& new_temporary(const DataType* type, Span span);
    SiteId add_site(Site site);
    /// Moves the variable into addressed memory.
    Word address_of(VariableId id, Span use);
    Word address_of(const Constant& constant);
    VariableId condition_of(VariableId lock);
    Word check_constant(ast::Expr& expr, std::optional<Word> thread_index = std::nullopt);
    Word check_count(ast::Expr& expr, std::string_view what, std::size_t most);

    // initializers.cpp
    /// Fills in `initials`, and the length of an array that gives none.
    void check_initializer(ast::Declaration& declaration);
    /// Each gives how many elements it came to.
    std::uint32_t initialise(InitialValues& into, const DataType& type, std::uint32_t offset,
                             ast::Expr& value);
    std::uint32_t initialise_parts(InitialValues& into, const DataType& type, std::uint32_t offset,
                                   InitialList& list, bool is_braced);
    /// Gives the elements of a range but its last, and the index of that.
    std::size_t initialise_range(InitialValues& into, const DataType& array, std::uint32_t offset,
                                 ast::Expr& designated);
    void initialise_next(InitialValues& into, const DataType& type, std::uint32_t offset,
                         InitialList& list);
    void initialise_object(ast::Declaration& into, const DataType& type, std::uint32_t offset,
                           ast::Expr& value);
    std::size_t designated_index(const DataType& array, ast::Expr& index);
    std::size_t designated_part(const DataType& type, ast::Expr& designated);
    /// `type`, with room in its flexible array member up to the byte `end`.
    const DataType* stretched(const DataType& type, std::uint32_t end);
    void check_literal(ast::Expr& literal);

    // statements.cpp
    void check_function(ast::Function& function);
    void check_body(ast::Stmt& whole, ast::Function* function = nullptr);
    void check_statement(ast::Stmt& statement);
    void check_scoped(ast::Stmt& statement);
    void check_compound(ast::Stmt& statement);
    void check_case(ast::Stmt& label);
    void check_return(ast::Stmt& statement);
    void check_lock(ast::Stmt& statement);
    void resolve_jumps(Body& body);
    void check_statement_value(ast::Expr& expr);
    void check_task(ast::Expr& task);

    // expressions.cpp
    /// Does nothing to an expression that has been checked. An array stays an array.
    void check_expression(ast::Expr& expr);
    void check_operator(ast::Expr& expr);
    void check_binary(ast::Expr& expr);
    void check_pointer_arithmetic(ast::Expr& expr);
    void check_assignment(ast::Expr& expr);
    void check_conditional(ast::Expr& expr);
    void check_measure(ast::Expr& expr);
    void check_generic(ast::Expr& expr);

    // real_sizes.cpp
    void note_measure(const DataType& type, Span span);
    /// If `call` allocates what `pointer` points to: has it fail if glibc's type would not fit.
    void check_room(ast::Expr& call, const DataType& pointer);
    void assume_sizes();

    // conversions.cpp
    /// A number, a pointer or a struct.
    void check_value(ast::Expr& expr);
    void check_number(ast::Expr& expr);
    void check_integer(ast::Expr& expr);
    void check_test(ast::Expr& expr);
    void check_cast(ast::Expr& expr);
    /// As an assignment does.
    void convert(ast::Expr& expr, const DataType* type);
    /// With no questions asked.
    static void cast(ast::Expr& expr, const DataType* type);
    void promote(ast::Expr& expr);
    const DataType* common_type(const DataType& a, const DataType& b);
    void reject_bare_name(const ast::Expr& expr);

    // places.cpp
    void check_member(ast::Expr& expr);
    void check_index(ast::Expr& expr);
    void check_indirect(ast::Expr& expr);
    void check_address(ast::Expr& expr);
    /// Turns a checked place into a pointer to it.
    void take_address(ast::Expr& place, const DataType* pointer);
    void check_assignable(ast::Expr& expr);
    ast::Expr size_expression(const DataType& type, Span span);
    void check_string(ast::Expr& expr);

    // calls.cpp
    void check_call(ast::Expr& call);
    bool check_method_call(ast::Expr& call);
    void check_function_call(ast::Expr& call, ast::Function& function);
    void check_pointer_call(ast::Expr& call);
    void check_arguments(ast::Expr& call, const DataType& signature, std::size_t first);
    void check_place_argument(ast::Expr& argument, const DataType& parameter,
                              const ast::Name& callee);
    void pack_further_arguments(ast::Expr& call, std::size_t named);
    void make_refusal(ast::Expr& call, std::string reason);

    // chance.cpp: draws whose values are chosen otherwise, or not needed.
    /// If the generator has a state, adds a call that only reads and writes that.
    void keep_stir(ast::Expr draw, std::vector<ast::Expr>& stirs);
    static void put_before(std::vector<ast::Expr> stirs, ast::Expr& value);
    /// How long a pause is changes nothing, so chance and clocks in it need no steps or choices.
    void drop_chance(ast::Expr& pause);
    void drop_chance(ast::Expr& part, std::vector<ast::Expr>& stirs);

    // builtins.cpp
    void check_builtin_call(ast::Expr& call, std::span<const Operation* const> candidates);
    const Operation& choose_builtin(ast::Expr& call, std::span<const Operation* const> candidates);
    void check_condition_call(ast::Expr& call);
    void use_java_condition(ast::Expr& call);
    /// `m`, `&m` or a pointer, as the object itself.
    void resolve_object(ast::Expr& expr);
    void resolve_thread(ast::Expr& expr, bool whole_array_allowed);
    /// False if the name is none of the library's own built-ins.
    bool check_library_builtin(ast::Expr& call);

    // atomics.cpp; false if the name is none of them.
    bool check_atomic_call(ast::Expr& call);
    void assume_strong_order(Span span);

    ast::File& file_;
    Program& program_;
    DataTypes& types_;
    const Environment& environment_;
    Scope file_scope_;
    Scope library_scope_;
    std::map<VariableId, Scope> monitor_scopes_;
    Context at_{{&file_scope_}};

    /// Those of the library whose bodies are still to be checked.
    std::vector<ast::Function*> unchecked_;
    std::set<const ast::Function*> called_;
    /// Locks that Java's `wait` and `notify` work on, with their conditions once there are any.
    std::map<VariableId, std::optional<VariableId>> java_locks_;
    std::map<const ast::Declaration*, SiteId> constant_sites_;
    std::map<std::string_view, std::size_t> string_numbers_;
    /// Names at file scope that have been given a starting value.
    std::set<std::string_view> initialised_;
    /// Where the program could come to depend on a size that is not glibc's.
    std::vector<std::pair<Span, const DataType*>> inexact_sizes_;
    const ast::Declaration* initialising_ = nullptr;
    std::uint32_t variable_lengths_ = 0;
    int depth_ = 0;
    std::size_t shared_cells_ = 0;
    std::size_t global_bytes_ = 0;
};

}  // namespace interleave::lang
