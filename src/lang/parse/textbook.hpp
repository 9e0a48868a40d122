#pragma once

#include <optional>

#include "lang/parse/input.hpp"

/// What slides, Java and C# write.
namespace interleave::lang::parse {

/// Throws if a type or a `new` that only Java has is next.
void refuse_java(const Input& in);
bool parse_textbook_item(Input& in);
std::optional<Stmt> parse_textbook_statement(Input& in);
void parse_constructed_value(Input& in, ast::Declaration& declared);

}  // namespace interleave::lang::parse
