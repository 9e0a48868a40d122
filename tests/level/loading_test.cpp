#include <gmock/gmock.h>

#include "game/authoring.hpp"
#include "lang/constructs.hpp"
#include "level/json.hpp"
#include "level/level_keys.hpp"
#include "level/level_writer.hpp"
#include "level/text_file.hpp"

namespace interleave::level {
namespace {

using testing::HasSubstr;
using testing::UnorderedElementsAreArray;

/// The level as it would be written again, or else the error.
std::string outcome_of(std::string_view bytes) {
    try {
        return level_file_text(parse_level(decode_text("l.json", bytes)));
    } catch (const InputError& error) {
        return error.what();
    }
}

TEST(Loading, AMistakeInTheCodeIsShownInTheJsonItself) {
    EXPECT_EQ(outcome_of("{\n  \"code\": [\n    \"int count;\",\n    \"/* \\\"\\u00e9\u00FE */ "
                         "thread T { cuont++; }\"\n  ]\n}"),
              "l.json:4:33: error: unknown name 'cuont'\n"
              "    4 |     \"/* \\\"\\u00e9\u00FE */ thread T { cuont++; }\"\n"
              "      |                                 ^~~~~\n"
              "  help: did you mean 'count'?\n");
    EXPECT_THAT(outcome_of(R"({"code": "int x;\nthread T { y; }"})"),
                HasSubstr("l.json:1:30: error: unknown name 'y'"));
}

TEST(Loading, KeysAreNeverDroppedInSilence) {
    EXPECT_THAT(outcome_of(R"({"code": "thread T { }", "titel": "x"})"),
                HasSubstr("did you mean 'title'?"));
    EXPECT_THAT(outcome_of(R"({"code": "thread T { }", "code": ""})"),
                HasSubstr("1:26: error: the key \"code\" is given twice"));
    EXPECT_THAT(
        outcome_of(
            R"({"code": "thread T { }", "challenges": [{"type": "break", "goal": "dedlock"}]})"),
        HasSubstr("did you mean 'deadlock'?"));
    EXPECT_THAT(outcome_of("{\"id\": \"a\"\n \"code\": \"\"}"),
                HasSubstr("1:11: error: expected ','"));
    EXPECT_THAT(outcome_of(R"({"format": 2, "new": 1})"), HasSubstr("from a newer Interleave"));
}

TEST(Loading, FilesAsPeopleSaveThemGiveTheSameLevel) {
    const std::string clean =
        outcome_of("{\"title\": \"\u00DE\uAD50\", \"code\": [\"thread T {\", \"\\t}\"]}");
    ASSERT_THAT(clean, HasSubstr("\"format\": 1"));
    EXPECT_EQ(outcome_of("\uFEFF// c\r\n{\t\"title\":\u00A0\u201C\u00DE\uAD50\u201D, /* c "
                         "*/\r\n\"code\": [\"thread T {\", \"\t}\",],\r\n}"),
              clean);
    for (const std::u16string_view mark : {u"", u"\uFEFF"}) {
        std::string little;
        std::string big;
        for (const char16_t unit :
             std::u16string(mark) +
                 u"{\"title\": \"\u00DE\uAD50\", \"code\": \"thread T {\\n\\t}\"}\r\n") {
            little += {static_cast<char>(unit), static_cast<char>(unit >> 8U)};
            big += {static_cast<char>(unit >> 8U), static_cast<char>(unit)};
        }
        EXPECT_EQ(outcome_of(little), clean);
        EXPECT_EQ(outcome_of(big), clean);
    }
    EXPECT_THAT(
        outcome_of("{\"title\": \"caf\xE9\"}"),
        HasSubstr(
            "1:15: error: byte 0xE9 is not UTF-8; the file is probably in a legacy code page"));
}

TEST(Schema, HasTheLoadersKeysAndNames) {
    const Json schema = parse_json(decode_text("schema", game::schema_text(false)));
    const auto names_at = [&](std::initializer_list<std::string_view> path) {
        const Json* json = &schema;
        for (const std::string_view key : path)
            json = key == "1" ? &json->children.at(1) : &json->require(key);
        std::vector<std::string> names;
        for (const Json& child : json->children)
            names.push_back(child.key.empty() ? child.text : child.key);
        return names;
    };
    constexpr std::string_view kProperties = "properties";
    EXPECT_THAT(names_at({kProperties}), UnorderedElementsAreArray(keys::kLevel));
    EXPECT_THAT(names_at({kProperties, "machine", kProperties}),
                UnorderedElementsAreArray(keys::kMachine));
    EXPECT_THAT(names_at({kProperties, "machine", kProperties, "memory", "enum"}),
                UnorderedElementsAreArray(vm::kMemoryModelNames));
    EXPECT_THAT(names_at({kProperties, "scene", kProperties}),
                UnorderedElementsAreArray(keys::kScene));
    EXPECT_THAT(names_at({kProperties, "guide", "items", kProperties}),
                UnorderedElementsAreArray(keys::kGuideStep));
    EXPECT_THAT(names_at({kProperties, "guide", "items", kProperties, "point_at", "enum"}),
                UnorderedElementsAreArray(kGuideActionNames));
    EXPECT_THAT(names_at({"definitions", "challenge", kProperties}),
                UnorderedElementsAreArray(keys::kChallenge));
    EXPECT_THAT(names_at({"definitions", "challenge", kProperties, "goal", "anyOf", "1", "enum"}),
                UnorderedElementsAreArray(vm::kFindingNames));
    EXPECT_THAT(names_at({"definitions", "challenge", kProperties, "allow", "anyOf", "1", "enum"}),
                UnorderedElementsAreArray(lang::kConstructNames));
}

}  // namespace
}  // namespace interleave::level
