#include "support/repairs.hpp"

#include <gtest/gtest.h>

#include <cstddef>
#include <filesystem>

#include "io/json/json.hpp"
#include "io/text_file.hpp"

namespace interleave::test {

std::string replaced(std::string code, const std::string& from, const std::string& to) {
    EXPECT_NE(code.find(from), std::string::npos) << from;
    for (std::size_t at = code.find(from); at != std::string::npos;
         at = code.find(from, at + to.size()))
        code.replace(at, from.size(), to);
    return code;
}

std::vector<StoredRepair> stored_repairs(const level::Level& level) {
    const auto file =
        std::filesystem::path(INTERLEAVE_SOURCE_DIR) / "tests/repairs" / (level.id + ".json");
    const io::Json groups = io::parse_json(io::read_text_file(file));
    std::vector<StoredRepair> repairs;
    for (const io::Json& group : groups.as_object()) {
        for (const io::Json& attempt : group.as_array()) {
            std::string code = level.code;
            for (const io::Json& edit : attempt.require("edits").as_array())
                code = replaced(code, edit.children.at(0).text, edit.children.at(1).text);
            repairs.push_back({attempt.text_at("name"), code, group.key == "pass"});
        }
    }
    return repairs;
}

}  // namespace interleave::test
