#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <regex>
#include <string>

#include "lang/compile.hpp"

namespace interleave::lang {
namespace {

/// A function is checked only when a program names it, so a slip in one could lie unseen.
TEST(CLibrary, EveryFunctionCompiles) {
    const std::regex definition(R"(^(?!static|typedef)[a-z][\w *]*[ *]([a-z]\w*)\(.*[{,]$)");
    Environment environment;
    environment.dialect = Dialect::C;
    int functions = 0;
    for (const auto& file :
         std::filesystem::directory_iterator(INTERLEAVE_SOURCE_DIR "/assets/c/library")) {
        std::ifstream text(file.path());
        std::smatch match;
        for (std::string line; std::getline(text, line);) {
            if (!std::regex_match(line, match, definition)) continue;
            ++functions;
            const std::string code = "int main(void) { return !" + match.str(1) + "; }";
            EXPECT_NO_THROW(static_cast<void>(compile(code, {}, environment))) << code;
        }
    }
    EXPECT_GT(functions, 200);
}

}  // namespace
}  // namespace interleave::lang
