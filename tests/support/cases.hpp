#pragma once

#include <ostream>
#include <set>
#include <string>
#include <vector>

#include "vm/options.hpp"

namespace interleave::test {

/// A program with its right answers, as case_header.py reads them from its comments.
struct Case {
    std::string name;
    std::string code;
    vm::Options options;
    bool races = false;
    bool liveness = true;
    std::set<std::string> findings;
    /// Each as `canonical_json` gives it.
    std::set<std::string> outcomes;
};

/// Those of tests/cases, by name.
[[nodiscard]] std::vector<Case> stored_cases();

/// With sorted keys and no white space, so that equal values have equal texts.
[[nodiscard]] std::string canonical_json(const std::string& text);

inline std::ostream& operator<<(std::ostream& out, const Case& example) {
    return out << example.name;
}

}  // namespace interleave::test
