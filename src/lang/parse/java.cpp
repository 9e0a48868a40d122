// Java that has no meaning here, refused by its name.

#include <fmt/format.h>

#include <string>
#include <string_view>

#include "lang/parse/parser.hpp"
#include "lang/vocabulary/foreign_names.hpp"

namespace interleave::lang {

void Parser::refuse_java() const {
    if (!is_level() || peek().kind != TokenKind::Name) return;
    // `Thread A { ... }` is only a slip of the shift key.
    if (peek().is("Thread") && at_name(1) && (peek(2).is("{") || peek(2).is("["))) return;
    const bool is_new = peek().is("new") && at_name(1) && (peek(2).is("(") || peek(2).is("<"));
    const Token& name = peek(is_new ? 1 : 0);
    const bool is_used_as_type = is_new || at_name(1) || (peek(1).is("[") && peek(2).is("]")) ||
                                 (peek(1).is("<") && (peek(3).is(">") || peek(3).is(",")));
    const bool is_own =
        is_typedef(name.text) || classes_.contains(name.text) || object_named(name.text);
    const std::string_view advice = advice_on_java(name.text);
    if (is_used_as_type && !is_own && !advice.empty())
        refuse(name.span, fmt::format("Java's '{}' is", name.text), std::string(advice));
    if (is_new) {
        refuse(peek().span.through(name.span), fmt::format("'new {}' in this place is", name.text),
               "make each object at file scope, where it is declared");
    }
}

}  // namespace interleave::lang
