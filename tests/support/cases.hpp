#pragma once

#include <ostream>
#include <set>
#include <string>
#include <vector>

#include "vm/options.hpp"

namespace interleave::test {

/// A program whose comments give its right answers:
///
///     // options: --memory tso     the flags to check it with
///     // expect: assertion         the exact set of finding kinds, or `none`
///     // outcome: {"count": 1}     one line each; no line means that no run finishes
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

/// Throws std::runtime_error at an unknown flag, or if there is no `expect:` line.
[[nodiscard]] Case parse_case(const std::string& name, const std::string& code);

/// Those of tests/cases, by name.
[[nodiscard]] std::vector<Case> stored_cases();

/// With sorted keys and no white space, so that equal values have equal texts.
[[nodiscard]] std::string canonical_json(const std::string& text);

inline std::ostream& operator<<(std::ostream& out, const Case& example) {
    return out << example.name;
}

}  // namespace interleave::test
