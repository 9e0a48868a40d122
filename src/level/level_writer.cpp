#include "level/level_writer.hpp"

#include <array>
#include <span>
#include <system_error>
#include <utility>

#include "io/json/json_writer.hpp"
#include "level/level_keys.hpp"
#include "level/repair_json.hpp"

namespace interleave::level {
namespace {

void set_text(io::JsonOut& object, std::string_view key, const std::string& text) {
    if (!text.empty()) object.set(key, io::JsonOut::lines(text));
}

io::JsonOut machine_json(const Level& level) {
    const vm::Options& options = level.machine;
    io::JsonOut json = io::JsonOut::object();
    json.set("memory", rules_of(options.memory).words().name);
    if (options.one_core) json.set("cores", 1);
    if (options.spurious_wakeups ? !level.implies_spurious_wakeups : level.is_c())
        json.set("spurious_wakeups", options.spurious_wakeups);
    if (options.cooperative) json.set("scheduling", keys::kScheduling[1]);
    if (options.optimise) json.set("optimise", true);
    if (options.reuses_blocks) json.set("reuse_blocks", true);
    return json;
}

io::JsonOut goal_json(vm::FindingSet kinds) {
    io::JsonOut goal = io::JsonOut::array();
    for (const vm::FindingKind kind : kinds.kinds()) goal.add(name_of(kind));
    return goal;
}

io::JsonOut wrong_reason_json(const Reason& reason, const Level& level) {
    if (reason.but.empty() && !reason.has_counter_run()) return reason.text;
    io::JsonOut json = io::JsonOut::object();
    json.set("text", reason.text);
    set_text(json, "but", reason.but);
    set_text(json, "never", reason.never);
    if (!reason.edited_code.empty()) {
        io::JsonOut edits = io::JsonOut::array();
        edits.add(io::JsonOut::array_of(std::array{level.code, reason.edited_code}));
        json.set("edits", std::move(edits));
    }
    return json;
}

io::JsonOut challenge_json(const Level& level, const Challenge& challenge) {
    io::JsonOut json = io::JsonOut::object();
    json.set("type", kChallengeNames[index_of(challenge.type)]);
    if (!challenge.goal.empty() && (challenge.goal != vm::FindingSet::standard() || level.is_c())) {
        json.set("goal", goal_json(challenge.goal));
    }
    if (challenge.goal_as_break) json.set("was_break", goal_json(*challenge.goal_as_break));
    if (challenge.collects_outputs) json.set("outputs", true);
    set_text(json, "text", challenge.text);
    if (!challenge.hints.empty()) json.set("hints", io::JsonOut::array_of(challenge.hints));
    set_text(json, "why", challenge.why);
    set_text(json, "manager", challenge.manager);
    if (!challenge.reasons.empty()) {
        io::JsonOut wrong = io::JsonOut::array();
        for (const Reason& reason : std::span(challenge.reasons).subspan(1))
            wrong.add(wrong_reason_json(reason, level));
        io::JsonOut reasons = io::JsonOut::object();
        reasons.set("right", challenge.reasons.front().text).set("wrong", std::move(wrong));
        json.set("reasons", std::move(reasons));
    }
    set_text(json, "solution", challenge.solution);
    if (!challenge.locked.empty()) json.set("locked", io::JsonOut::array_of(challenge.locked));
    if (challenge.allow) json.set("allow", io::JsonOut::array_of(*challenge.allow));
    write_repair_terms(challenge, json);
    return json;
}

io::JsonOut guide_json(const Level& level) {
    const vm::Machine machine = level.compile();
    io::JsonOut list = io::JsonOut::array();
    for (const GuideStep& step : level.guide) {
        io::JsonOut json = io::JsonOut::object();
        json.set("point_at", kGuideActionNames[index_of(step.action)]);
        if (step.names_thread()) json.set("thread", machine.name_of(step.thread));
        list.add(std::move(json.set("say", step.say)));
    }
    return list;
}

}  // namespace

std::string level_file_text(const Level& level) {
    io::JsonOut root = io::JsonOut::object();
    root.set("format", kLevelFormat).set("id", level.id).set("title", level.title);
    set_text(root, "intro", level.intro);
    if (level.is_c()) root.set("language", keys::kLanguages[index_of(lang::Dialect::C)]);
    if (!level.environment.defines.empty())
        root.set("defines", io::JsonOut::array_of(level.environment.defines));
    if (!level.environment.arguments.empty())
        root.set("arguments", io::JsonOut::array_of(level.environment.arguments));
    if (level.environment.input) root.set("input", io::JsonOut::lines(*level.environment.input));
    level.code_file.empty() ? root.set("code", io::JsonOut::lines(level.code))
                            : root.set("code_file", level.code_file);
    root.set("machine", machine_json(level));
    io::JsonOut challenges = io::JsonOut::array();
    for (const Challenge& challenge : level.challenges)
        challenges.add(challenge_json(level, challenge));
    root.set("challenges", std::move(challenges));
    if (!level.hints.empty()) root.set("hints", io::JsonOut::array_of(level.hints));
    set_text(root, "lesson", level.lesson);
    if (!level.guide.empty()) root.set("guide", guide_json(level));
    if (level.scene) root.set("scene", io::JsonOut::copy_of(level.scene->as_written));
    return root.pretty();
}

}  // namespace interleave::level
