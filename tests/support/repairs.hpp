#pragma once

#include <string>

namespace interleave::test {

/// Every `from` becomes `to`. The test fails if there is none.
[[nodiscard]] std::string replaced(std::string code, const std::string& from,
                                   const std::string& to);

}  // namespace interleave::test
