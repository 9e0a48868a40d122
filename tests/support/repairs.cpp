#include "support/repairs.hpp"

#include <gtest/gtest.h>

#include <cstddef>

namespace interleave::test {

std::string replaced(std::string code, const std::string& from, const std::string& to) {
    EXPECT_NE(code.find(from), std::string::npos) << from;
    for (std::size_t at = code.find(from); at != std::string::npos;
         at = code.find(from, at + to.size()))
        code.replace(at, from.size(), to);
    return code;
}

}  // namespace interleave::test
