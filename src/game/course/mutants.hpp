#pragma once

#include <string>
#include <vector>

namespace interleave::game {

struct Mutant {
    /// Markdown: "`while` on line 4 made `if`".
    std::string change;
    std::string code;
};

/// A solution, broken in each of the usual ways. Only lines that the original lacks are dropped or
/// swapped.
[[nodiscard]] std::vector<Mutant> mutants_of(const std::string& solution,
                                             const std::string& original);

/// Whether they differ only in layout and comments.
[[nodiscard]] bool is_same_code(const std::string& a, const std::string& b);

}  // namespace interleave::game
