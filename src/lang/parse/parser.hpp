#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/parse/ast.hpp"
#include "lang/read/lexer.hpp"

namespace interleave::lang {

/// Tokens to a syntax tree. Throws SourceError at the first mistake.
class Parser {
public:
    enum class Mode : std::uint8_t { Level, C, Library };

    Parser(std::vector<Token> tokens, Mode mode, ast::File& file);

    void parse_file();
    /// One declaration of the library.
    void parse_member(ast::Members& members);
    [[nodiscard]] ast::Expr parse_expression();

private:
    /// What a declaration says before its names.
    struct Prefix {
        ast::Declaration declaration;
        /// Nothing in it named a type.
        bool is_untyped = false;
        bool is_synchronized = false;
    };
    enum class Naming : std::uint8_t { Required, Optional, None };
    enum class NameKind : std::uint8_t { Typedef, Variable, Other };
    struct Clauses;

    // parser.cpp: the token cursor, and which names are types.
    [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
    /// The token's text, unless it is a keyword that this program uses as a name.
    [[nodiscard]] std::string_view word(std::size_t ahead = 0) const;
    [[nodiscard]] bool at_name(std::size_t ahead = 0) const;
    [[nodiscard]] bool is_level() const { return mode_ == Mode::Level; }
    [[nodiscard]] Span previous_span() const;
    const Token& take();
    bool accept(std::string_view spelling);
    void expect(std::string_view spelling, std::string_view where);
    ast::Name expect_name(std::string_view what);
    /// Takes the '}' that matches `open`, if it is next.
    bool closes(Span open);
    /// How far ahead the token after the bracket that matches the one at `ahead` is.
    [[nodiscard]] std::size_t past_brackets(std::size_t ahead) const;
    [[noreturn]] void fail_expected(std::string_view what, std::string suggestion) const;
    [[noreturn]] static void refuse(Span span, std::string_view what, std::string suggestion);
    void note_name(std::string_view name, NameKind kind);
    [[nodiscard]] bool is_typedef(std::string_view name) const;

    // top_level.cpp
    void parse_file_item();
    ast::Monitor parse_monitor();
    ast::Thread parse_thread();
    ast::Property parse_property();
    ast::Function parse_function(const Prefix& prefix, ast::Declaration declared, Span start);
    void parse_old_style_parameters(ast::Function& function);

    // specifiers.cpp
    [[nodiscard]] bool at_declaration(std::size_t ahead = 0) const;
    [[nodiscard]] bool at_type_in_brackets() const;
    [[nodiscard]] std::optional<Type> object_named(std::string_view name) const;
    Prefix parse_prefix();
    bool parse_modifier(Prefix& prefix, Qualifiers& qualifiers);
    bool parse_named_type(ast::Specifier& base);
    void parse_record(ast::Specifier& base);
    void parse_enum(ast::Specifier& base);
    void skip_attributes();

    // declarations.cpp
    ast::Declaration parse_declarator(const Prefix& prefix, Naming naming);
    std::vector<ast::Derivation> parse_derivations(ast::Name& name, Naming naming);
    ast::Derivation parse_parameters();
    std::shared_ptr<ast::TypeName> parse_type_name();
    /// From the first declarator, already parsed, to the ';'.
    void parse_declarators(const Prefix& prefix, ast::Declaration first,
                           std::vector<ast::Declaration>& into);
    void parse_declaration(std::vector<ast::Declaration>& into);
    ast::Declaration parse_static_assert();
    ast::Expr parse_initializer();
    std::optional<ast::Expr> parse_designator();

    // statements.cpp
    ast::Stmt parse_statement();
    std::optional<ast::Stmt> parse_label();
    ast::Stmt parse_block();
    ast::Stmt parse_simple_statement();
    ast::Stmt parse_if();
    ast::Stmt parse_headed(ast::StmtKind kind);
    ast::Stmt parse_do();
    ast::Stmt parse_for();
    ast::Stmt parse_jump(ast::StmtKind kind);
    ast::Stmt parse_marked_block(ast::StmtKind kind);
    ast::Stmt parse_assembly();
    void parse_condition(ast::Stmt& statement);
    [[nodiscard]] bool at_section() const;

    // expressions.cpp
    ast::Expr parse_assignment();
    ast::Expr parse_binary(int lowest_precedence);
    ast::Expr parse_unary();
    ast::Expr parse_cast();
    ast::Expr parse_postfix(ast::Expr expr);
    void parse_arguments(std::vector<ast::Expr>& into);

    // primaries.cpp
    ast::Expr parse_primary();
    ast::Expr parse_number();
    ast::Expr parse_strings();
    ast::Expr parse_measure(ast::ExprKind kind);
    std::optional<ast::Expr> parse_compiler_builtin();

    // textbook.cpp: what slides, Java and C# write.
    bool parse_textbook_item();
    std::optional<ast::Stmt> parse_textbook_statement();
    void parse_parallel_threads(std::string_view close);
    ast::Stmt parse_parallel_statement();
    ast::Monitor parse_class();
    void parse_object();
    ast::Stmt parse_try();
    void parse_constructed_value(ast::Declaration& declared);

    // java.cpp
    /// Throws if a type or a `new` that only Java has is next.
    void refuse_java() const;

    // openmp.cpp
    ast::Stmt parse_pragma();
    ast::Stmt parse_omp_atomic(Span span);
    void parse_omp_clause(Span span, bool forks, bool shares_loop, Clauses& clauses);
    /// Applies `default(private)` to the locals that the tokens from `first` on name.
    void apply_omp_default(std::size_t first, Clauses& clauses) const;
    /// Gives each round of the loop to one thread, and adds the loop that counts them.
    void deal_omp_rounds(Span span, Clauses& clauses, std::vector<ast::Stmt>& body);
    ast::Stmt parse_omp_region(Span span, bool forks, bool shares_loop);

    /// Parses `code` as if it stood at `span`. In it, `$s` takes the next of `statements`, and `$e`
    /// the next of `values`.
    ast::Stmt generate(std::string code, Span span, std::vector<ast::Stmt> statements,
                       std::vector<ast::Expr> values = {});

    std::vector<Token> tokens_;
    Mode mode_;
    ast::File& file_;
    std::size_t position_ = 0;
    int depth_ = 0;
    /// Innermost last.
    std::vector<std::map<std::string_view, NameKind>> names_{1};
    /// Keywords of C that levels could always use as names, and that this one does.
    std::set<std::string_view> freed_words_;
    // Of the function being parsed.
    bool returns_value_ = false;
    bool starts_va_list_ = false;
    std::string_view function_name_;
    std::optional<ast::Name> class_name_;
    /// Where each starts, since each of its objects is parsed from there.
    std::map<std::string_view, std::size_t> classes_;
    // For `generate`; last first.
    bool is_generating_ = false;
    std::vector<ast::Stmt> statement_holes_;
    std::vector<ast::Expr> value_holes_;
};

}  // namespace interleave::lang
