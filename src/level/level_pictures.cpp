#include "level/level_pictures.hpp"

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "level/level_keys.hpp"

namespace interleave::level {
namespace {

using Fits = std::function<bool(const lang::Variable&)>;

std::string read_variable(const io::Json& json, const lang::Program& program, std::string_view what,
                          const Fits& fits) {
    std::vector<std::string_view> names;
    for (const lang::Variable& variable : program.variables) {
        if (fits(variable)) names.push_back(variable.name);
    }
    if (names.empty())
        json.fail("the code has no " + std::string(what), "declare one, or remove the scene");
    return std::string(names[json.as_name(names)]);
}

bool is_value_array(const lang::Variable& variable) {
    return variable.is_array && is_value(variable.type);
}

}  // namespace

ThreadId read_thread(const io::Json& json, const lang::Program& program) {
    if (json.kind == io::Json::Kind::Integer) {
        return static_cast<ThreadId>(
            json.as_integer(0, static_cast<std::int64_t>(program.threads.size()) - 1));
    }
    std::vector<std::string_view> names;
    names.reserve(program.threads.size());
    for (const lang::Thread& thread : program.threads) names.push_back(thread.name);
    return id_at<ThreadId>(json.as_name(names));
}

std::vector<GuideStep> read_guide(const io::Json& json, const lang::Program& program) {
    std::vector<GuideStep> guide;
    for (const io::Json& stop : json.as_array()) {
        stop.allow_keys(keys::kGuideStep);
        GuideStep& step = guide.emplace_back();
        step.action =
            id_at<GuideStep::Action>(stop.require("point_at").as_choice(kGuideActionNames));
        if (step.names_thread()) {
            step.thread = read_thread(stop.require("thread"), program);
        }
        step.say = stop.require("say").as_text();
    }
    return guide;
}

Scene read_scene(const io::Json& json, const lang::Program& program) {
    json.allow_keys(keys::kScene);
    Scene scene;
    scene.type = id_at<Scene::Type>(json.require("type").as_choice(kSceneNames));
    if (scene.type == Scene::Type::Room) {
        json.allow_keys({"type", "section"});
        const std::vector<std::string_view> names(program.sections.begin(), program.sections.end());
        if (names.empty())
            json.fail("the code has no critical or reading section to draw as a room",
                      "add one, or remove the scene");
        const io::Json* section = json.find("section");
        scene.subject = names[section != nullptr ? section->as_name(names) : 0];
    } else if (scene.type == Scene::Type::Ring) {
        json.allow_keys({"type", "slots", "in", "out"});
        const Fits is_counter = [](const lang::Variable& v) {
            return v.type == lang::Type::Int && !v.is_array;
        };
        scene.subject =
            read_variable(json.require("slots"), program, "int or bool array", is_value_array);
        if (const io::Json* in = json.find("in"))
            scene.in = read_variable(*in, program, "int variable", is_counter);
        if (const io::Json* out = json.find("out"))
            scene.out = read_variable(*out, program, "int variable", is_counter);
    } else if (const io::Json* states = json.find("states")) {
        json.allow_keys({"type", "states", "eating"});
        scene.states = read_variable(*states, program, "int or bool array", is_value_array);
        if (const io::Json* eating = json.find("eating"))
            scene.eating = static_cast<Word>(eating->as_integer(INT32_MIN, INT32_MAX));
    } else {
        json.allow_keys({"type", "forks"});
        scene.subject = read_variable(
            json.require("forks"), program, "array of locks or semaphores",
            [](const lang::Variable& v) {
                return v.is_array && (is_lock(v.type) || has(v.type, lang::TypeTrait::Permits));
            });
    }
    return scene;
}

}  // namespace interleave::level
