#pragma once

#include <string>
#include <vector>

#include "level/level.hpp"

namespace interleave::test {

/// Every `from` becomes `to`. The test fails if there is none.
[[nodiscard]] std::string replaced(std::string code, const std::string& from,
                                   const std::string& to);

struct StoredRepair {
    std::string name;
    std::string code;
    bool is_right = false;
};

/// Those in tests/repairs for a repair level.
[[nodiscard]] std::vector<StoredRepair> stored_repairs(const level::Level& level);

}  // namespace interleave::test
