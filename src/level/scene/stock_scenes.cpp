#include "level/scene/stock_scenes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "level/level_keys.hpp"

namespace interleave::level {
namespace {

constexpr std::size_t kMostPlaces = 16;

using Fits = bool (*)(const lang::Variable&);

const lang::Variable& read_variable(const io::Json& json, const lang::Program& program,
                                    std::string_view what, Fits fits) {
    std::vector<std::string_view> names;
    for (const lang::Variable& variable : program.variables) {
        if (fits(variable)) names.push_back(variable.name);
    }
    if (names.empty())
        json.fail("the code has no " + std::string(what), "declare one, or remove the scene");
    return program.variable(*program.find_variable(names[json.as_name(names)]));
}

bool is_value_array(const lang::Variable& variable) {
    return variable.is_array && is_value(variable.type);
}

void allow_stock_keys(const io::Json& json, std::vector<std::string_view> own) {
    own.emplace_back("type");
    own.insert(own.end(), keys::kAnyScene.begin(), keys::kAnyScene.end());
    json.allow_keys(own);
}

/// The place that is `turn` hundredths of the way from one of `count` round a circle to the next.
std::string round_the_circle(std::string_view place, int turn, std::size_t count, int across,
                             int down) {
    return fmt::format(
        R"j(["50 + sin((100 * ({0}) + {1}) * 36 / {2}, {3})", "24 - cos((100 * ({0}) + {1}) * 36 / {2}, {4})"])j",
        place, turn, 10 * count, across, down);
}

StockScene room(const io::Json& json, const lang::Program& program) {
    allow_stock_keys(json, {"section"});
    const std::vector<std::string_view> names(program.sections.begin(), program.sections.end());
    if (names.empty())
        json.fail("the code has no critical or reading section to draw as a room",
                  "add one, or remove the scene");
    const io::Json* section = json.find("section");
    const std::string_view name = names[section != nullptr ? section->as_name(names) : 0];
    const std::size_t across = program.threads.size() > 4 ? 3 : 2;
    const std::string row = fmt::format("36 - i / {} * 16", across);
    return {
        fmt::format(R"j([{{"box": [50, 38], "at": [73, 25], "colour": "shade"}},
        {{"thing": "door", "at": [48, 33], "box": [8, 22], "open": true, "lit": true}},
        {{"text": "{0}", "at": [73, 9], "colour": "grey", "when": {{"if": "failed()", "colour": "red"}}}},
        {{"thread": "*", "at": ["10 + i % {2} * {3}", "{4}"], "size": 9, "when": [
          {{"if": "inside(me, '{1}')", "at": ["63 + i % {2} * {3}", "{4}"]}},
          {{"if": "reading(me, '{1}')", "text": "reads"}}]}}])j",
                    name.empty() ? "critical section" : name, name, across, 38 / across + 1, row),
        18};
}

StockScene ring(const io::Json& json, const lang::Program& program) {
    allow_stock_keys(json, {"slots", "in", "out"});
    const lang::Variable& slots =
        read_variable(json.require("slots"), program, "int or bool array", is_value_array);
    const std::size_t count = std::clamp<std::size_t>(slots.length(), 1, kMostPlaces);
    std::string props =
        fmt::format(R"j([{{"disc": 34, "at": [50, 24], "colour": "shade", "text": "{0}"}},
        {{"disc": {3}, "copies": {1}, "at": {2}, "colour": "paper", "size": 5,
          "when": {{"if": "{0}[i]", "colour": "gold", "text": "{{{0}[i]}}"}}}})j",
                    slots.name, count, round_the_circle("i", 50, count, 16, 16),
                    std::min<std::size_t>(11, 96 / count));
    for (const std::string_view key : {"in", "out"}) {
        if (json.find(key) == nullptr) continue;
        const std::string& name =
            read_variable(json.require(key), program, "int variable", [](const lang::Variable& v) {
                return v.type == lang::Type::Int && !v.is_array;
            }).name;
        props += fmt::format(R"j(, {{"text": "{}", "at": {}, "colour": "{}"}})j", name,
                             round_the_circle(name, key == "in" ? 38 : 62, count, 30, 22),
                             key == "in" ? "green" : "blue");
    }
    return {props + "]", 0};
}

/// Thread i sits between forks i and i + 1.
StockScene table(const io::Json& json, const lang::Program& program) {
    const io::Json* states = json.find("states");
    states != nullptr ? allow_stock_keys(json, {"states", "eating"})
                      : allow_stock_keys(json, {"forks"});
    const lang::Variable& array =
        states != nullptr
            ? read_variable(*states, program, "int or bool array", is_value_array)
            : read_variable(json.require("forks"), program, "array of locks or semaphores",
                            [](const lang::Variable& v) {
                                return v.is_array &&
                                       (is_lock(v.type) || has(v.type, lang::TypeTrait::Permits));
                            });
    const std::size_t count = std::clamp<std::size_t>(array.length(), 1, kMostPlaces);
    const io::Json* eating = json.find("eating");
    const std::string eats =
        states != nullptr
            ? fmt::format("{}[i] + 0 == {}", array.name,
                          eating != nullptr ? eating->as_integer(INT32_MIN, INT32_MAX) : 1)
            : fmt::format("owner({0}[i]) == i && owner({0}[(i + 1) % {1}]) == i", array.name,
                          count);
    std::string props = fmt::format(R"j([{{"disc": 34, "at": [50, 24], "colour": "wood"}},
        {{"disc": 6, "copies": {0}, "at": {1}, "colour": "paper", "when": {{"if": "{2}", "tint": "i", "lit": true}}}},
        {{"thread": "*", "if": "i < {0}", "at": {3}, "size": 8}})j",
                                    count, round_the_circle("i", 50, count, 12, 12), eats,
                                    round_the_circle("i", 50, count, 28, 17));
    if (states == nullptr) {
        props += fmt::format(
            R"j(, {{"thing": "fork", "copies": {1}, "at": {2}, "size": 6, "tint": "owner({0}[i])", "when": [
            {{"if": "owner({0}[i]) >= 0", "at": {3}}}, {{"if": "owner({0}[i]) == i", "at": {4}}}]}})j",
            array.name, count, round_the_circle("i", 0, count, 12, 12),
            round_the_circle("i", -25, count, 21, 17), round_the_circle("i", 25, count, 21, 17));
    }
    return {props + "]", 0};
}

}  // namespace

StockScene read_stock_scene(const io::Json& json, const lang::Program& program) {
    constexpr std::array kReaders{table, ring, room};
    return kReaders[json.require("type").as_choice(keys::kStockScenes)](json, program);
}

}  // namespace interleave::level
