#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "lang/check/unit.hpp"

/// Errors that several parts of the checker report, with their advice.
namespace interleave::lang::check {

[[noreturn]] void fail_redeclared(const ast::Name& name);
/// `kind` is the type that its place calls for.
[[noreturn]] void fail_unknown_name(const Unit& unit, const ast::Name& unknown,
                                    std::string_view kind);
[[noreturn]] void fail_unknown_function(const Unit& unit, const ast::Name& name);
[[noreturn]] void fail_whole_array(std::string_view text, Span span);
[[noreturn]] void fail_not_function(std::string_view text, Span span);
[[noreturn]] void fail_argument_count(std::string_view name, Span span, std::size_t wanted,
                                      std::size_t given, std::string suggestion);

}  // namespace interleave::lang::check
