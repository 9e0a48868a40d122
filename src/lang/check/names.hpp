#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "lang/check/unit.hpp"

/// What a name means where it stands.
namespace interleave::lang::check {

void declare(Unit& unit, const ast::Name& name, Meaning meaning);
/// Declares its functions and variables in the innermost scope. Their bodies are checked later.
std::vector<Callee*> declare_members(Unit& unit, const ast::Members& written,
                                     checked::Members& into);

/// These also look in the library, and give null if there is none. `is_generated` lets them find
/// its private names.
const Meaning* find_value(Unit& unit, const ast::Name& name, bool is_generated = false);
Callee* find_function(Unit& unit, const ast::Name& name, bool is_generated = false);
Callee* find_library_function(Unit& unit, const ast::Name& name);
const Tag* find_tag(Unit& unit, std::string_view name, Span use);
std::optional<VariableId> monitor_named_by(Unit& unit, const ast::Expr& written);

/// A use, at `name.span`, of what has this meaning.
Expr use_of(Unit& unit, const ast::Name& name, const Meaning& meaning);
Expr check_name(Unit& unit, const ast::Expr& identifier);
/// `Box.items`, which is all of `span`.
Expr check_monitor_member(Unit& unit, VariableId monitor, const ast::Name& member, Span span);

}  // namespace interleave::lang::check
