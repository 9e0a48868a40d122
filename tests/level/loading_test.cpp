#include <gmock/gmock.h>

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "game/course/authoring.hpp"
#include "io/json/json.hpp"
#include "io/text_file.hpp"
#include "lang/program/constructs.hpp"
#include "level/level_keys.hpp"
#include "level/level_writer.hpp"

namespace interleave::level {
namespace {

using testing::HasSubstr;
using testing::UnorderedElementsAreArray;

/// The level as it would be written again, or else the error.
std::string outcome_of(std::string_view bytes) {
    try {
        return level_file_text(parse_level(io::decode_text("l.json", bytes)));
    } catch (const io::InputError& error) {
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

TEST(Loading, BrokenJsonIsToldApartByItsShape) {
    for (const char* text : {R"({"id" "a"})", R"({"id", "a"})", R"({"id"})"})
        EXPECT_THAT(outcome_of(text), HasSubstr("1:6: error: expected ':' after the key"));
    EXPECT_THAT(outcome_of(R"({"id": "a\q"})"), HasSubstr("cannot stand in a JSON string"));
    EXPECT_THAT(outcome_of("{\"id\": \"a\n}"), HasSubstr("1:8: error: this string is not closed"));
    EXPECT_THAT(outcome_of(R"({"id": a})"), HasSubstr("1:8: error: this is not valid JSON"));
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

TEST(Loading, ALegacyCodePageIsReadOnlyInComments) {
    const auto load = [](const char* name, std::string_view bytes) {
        return parse_level(io::decode_text(name, bytes));
    };
    const Level program = load("p.ilv", "thread T { }\n/* caf\xE9 */ // \x80 \xC3\xA9");
    EXPECT_EQ(program.code, "thread T { }\n/* caf\u00E9 */ // \u20AC \u00E9");
    ASSERT_EQ(program.notes.size(), 1);
    EXPECT_THAT(program.notes[0].format(), HasSubstr("p.ilv:2:7: note: a comment is not in UTF-8"));
    EXPECT_THAT(
        [&] { load("p.ilv", "// \xE9\nint caf\x9C; thread T { }"); },
        testing::ThrowsMessage<io::InputError>(HasSubstr("2:8: error: byte 0x9C is not UTF-8")));

    EXPECT_EQ(
        load("l.json", "// \xE9\n{\"code\": [\"/* \\u00e9\", \"\xE9 */ thread T { }\"]}").code,
        "/* \u00E9\n\u00E9 */ thread T { }");
    EXPECT_THAT(outcome_of("{\"code\": \"/* \xE9 */ thread T\xE8 { }\"}"), HasSubstr("byte 0xE8"));
    EXPECT_THAT(outcome_of("{\"code\": \"thread T { }\", \"intro\": \"// \xE9\"}"),
                HasSubstr("byte 0xE9"));
    EXPECT_THAT(outcome_of("{\"code\": \"thread T { }\" \xE9}"), HasSubstr("byte 0xE9"));
}

TEST(Loading, TheFormatsWordsAreReadInAnyCaseButNotTheProgramsNames) {
    const std::string level =
        R"({"code": "int a[2], A[2]; thread T { }", "machine": {"memory": "TSO", "scheduling": "Cooperative"},
        "challenges": [{"type": "Repair", "goal": "DEADLOCK", "allow": "Mutex"}], "scene": {"type": "Ring", "slots": "A"}})";
    const Level loaded = parse_level(io::decode_text("l.json", level));
    EXPECT_EQ(loaded.machine.memory, vm::MemoryModel::Tso);
    EXPECT_TRUE(loaded.machine.cooperative);
    EXPECT_EQ(loaded.challenges[0].goal, vm::FindingSet{vm::FindingKind::Deadlock});
    EXPECT_EQ(loaded.challenges[0].allow, std::vector<std::string>{"mutex"});
    EXPECT_EQ(std::get<std::string>(loaded.scene->props.front().looks.front().text->front()), "A");
}

TEST(Schema, HasTheLoadersKeysAndNames) {
    const io::Json schema = io::parse_json(io::decode_text("schema", game::schema_text(false)));
    const auto names_at = [&](std::initializer_list<std::string_view> path) {
        const io::Json* json = &schema;
        for (const std::string_view key : path)
            json = key == "1" ? &json->children.at(1) : &json->require(key);
        std::vector<std::string> names;
        names.reserve(json->children.size());
        for (const io::Json& child : json->children)
            names.push_back(child.key.empty() ? child.text : child.key);
        return names;
    };
    constexpr std::string_view kProperties = "properties";
    EXPECT_THAT(names_at({kProperties}), UnorderedElementsAreArray(keys::kLevel));
    EXPECT_THAT(names_at({kProperties, "machine", kProperties}),
                UnorderedElementsAreArray(keys::kMachine));
    EXPECT_THAT(names_at({kProperties, "machine", kProperties, "memory", "enum"}),
                UnorderedElementsAreArray(vm::memory_model_names().begin(),
                                          vm::memory_model_names().end()));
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
    EXPECT_THAT(names_at({"definitions", "requirement", kProperties}),
                UnorderedElementsAreArray(keys::kRequirement));
    EXPECT_THAT(names_at({"definitions", "prop", kProperties}),
                UnorderedElementsAreArray(keys::kProp));
    EXPECT_THAT(names_at({"definitions", "prop", kProperties, "colour", "enum"}),
                UnorderedElementsAreArray(kPaintNames));
    EXPECT_THAT(names_at({"definitions", "prop", kProperties, "thing", "enum"}),
                UnorderedElementsAreArray(art_names(ArtKind::Thing)));
    EXPECT_THAT(names_at({"definitions", "prop", kProperties, "pose", "enum"}),
                UnorderedElementsAreArray(art_names(ArtKind::Pose)));
    EXPECT_THAT(names_at({kProperties, "scene", kProperties, "set", "enum"}),
                UnorderedElementsAreArray(art_names(ArtKind::Set)));
    EXPECT_THAT(
        names_at({kProperties, "scene", kProperties, "cast", "additionalProperties", "enum"}),
        UnorderedElementsAreArray(art_names(ArtKind::Character)));
    EXPECT_THAT(names_at({"definitions", "size", kProperties}),
                UnorderedElementsAreArray(keys::kLargerSize));
    EXPECT_THAT(names_at({"definitions", "sample", kProperties}),
                UnorderedElementsAreArray(keys::kSample));
    EXPECT_THAT(names_at({"definitions", "wrong_reason", kProperties}),
                UnorderedElementsAreArray(keys::kWrongReason));
    EXPECT_THAT(names_at({"definitions", "construct", "enum"}),
                UnorderedElementsAreArray(lang::construct_names()));
}

}  // namespace
}  // namespace interleave::level
