#include "lang/program/operators.hpp"

#include <array>

namespace interleave::lang {

std::string_view spelling_of(Operator op) {
    static constexpr std::array<std::string_view, index_of(Operator::Complement) + 1> kSpellings{
        "",   "+",  "-", "*",  "/", "%",  "&",  "|",  "^", "<<", ">>",
        "==", "!=", "<", "<=", ">", ">=", "&&", "||", "-", "!",  "~"};
    return kSpellings[index_of(op)];
}

}  // namespace interleave::lang
