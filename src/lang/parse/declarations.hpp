#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "lang/parse/input.hpp"
#include "lang/parse/specifiers.hpp"

/// Declarators and initialisers.
namespace interleave::lang::parse {

enum class Naming : std::uint8_t { Required, Optional, None };

ast::Declaration parse_declarator(Input& in, const Prefix& prefix, Naming naming);
std::shared_ptr<ast::TypeName> parse_type_name(Input& in);
/// From the first declarator, already parsed, to the ';'.
void parse_declarators(Input& in, const Prefix& prefix, ast::Declaration first,
                       std::vector<ast::Declaration>& into);
void parse_declaration(Input& in, std::vector<ast::Declaration>& into);
ast::Declaration parse_static_assert(Input& in);
std::optional<Expr> parse_designator(Input& in);
Expr parse_initializer(Input& in);

}  // namespace interleave::lang::parse
