#include "level/level.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "io/json/json.hpp"
#include "io/text_file.hpp"
#include "lang/program/constructs.hpp"
#include "level/legacy_comments.hpp"
#include "level/level_keys.hpp"
#include "level/level_pictures.hpp"

namespace interleave::level {
namespace {

vm::Options read_machine(const io::Json& json) {
    json.allow_keys(keys::kMachine);
    vm::Options options;
    if (const io::Json* memory = json.find("memory"))
        options.memory = id_at<vm::MemoryModel>(memory->as_choice(vm::kMemoryModelNames));
    if (const io::Json* cores = json.find("cores"))
        options.one_core = cores->as_choice(keys::kCores) == 1;
    if (const io::Json* spurious = json.find("spurious_wakeups"))
        options.spurious_wakeups = spurious->as_bool();
    if (const io::Json* scheduling = json.find("scheduling"))
        options.cooperative = scheduling->as_choice(keys::kScheduling) == 1;
    if (const io::Json* optimise = json.find("optimise")) options.optimise = optimise->as_bool();
    return options;
}

vm::Machine compile_in_place(const io::TextFile& file, const io::Json& code,
                             const vm::Options& options) {
    std::string text = code.as_text();
    try {
        return {std::move(text), options};
    } catch (const lang::SourceError& error) {
        throw lang::SourceError(io::span_in_file(file, code, error.span()), error.what(),
                                error.suggestion());
    }
}

std::vector<std::string> read_hints(const io::Json& owner) {
    std::vector<std::string> hints;
    if (const io::Json* list = owner.find("hints")) {
        for (const io::Json& hint : list->as_list()) hints.push_back(hint.as_text());
    }
    return hints;
}

/// A line number, or text that locks every line containing it (which survives edits above it).
std::vector<int> read_locked(const io::Json& json, const lang::Source& code) {
    if (json.as_list().size() > kMaxLocks)
        json.fail(fmt::format("there are more than {} locks", kMaxLocks), "lock fewer lines");
    std::set<int> lines;
    for (const io::Json& entry : json.as_list()) {
        if (entry.kind != io::Json::Kind::String) {
            lines.insert(static_cast<int>(entry.as_integer(1, code.line_count())));
            continue;
        }
        bool found = false;
        for (int line = 1; line <= code.line_count(); ++line) {
            if (code.text(code.line_span(line)).find(entry.text) == std::string_view::npos)
                continue;
            lines.insert(line);
            found = true;
        }
        if (!found)
            entry.fail("no line of the code contains this",
                       "copy it from the code, or give a line number");
    }
    return {lines.begin(), lines.end()};
}

Challenge read_challenge(const io::TextFile& file, const io::Json& json,
                         const vm::Machine& machine) {
    json.allow_keys(keys::kChallenge);
    Challenge challenge;
    challenge.type = id_at<ChallengeType>(json.require("type").as_choice(kChallengeNames));
    const auto reject = [&](std::string_view key, std::string_view owner) {
        if (const io::Json* member = json.find(key)) {
            throw lang::SourceError(member->key_span,
                                    fmt::format("\"{}\" belongs to {}", key, owner),
                                    "remove it, or change the type");
        }
    };
    if (challenge.type == ChallengeType::Collect) reject("goal", "the other kinds of challenge");
    if (challenge.type != ChallengeType::Repair) {
        for (const std::string_view key : {"solution", "locked", "allow"}) reject(key, "a repair");
    }
    if (const io::Json* goal = json.find("goal")) {
        for (const io::Json& kind : goal->as_list())
            challenge.goal.add(id_at<vm::FindingKind>(kind.as_choice(vm::kFindingNames)));
        if (challenge.goal.empty())
            goal->fail("the goal is empty", "name a finding, or leave \"goal\" out to accept any");
    } else if (challenge.type != ChallengeType::Collect) {
        challenge.goal = vm::FindingSet::standard();
    }
    challenge.text = json.text_at("text");
    challenge.why = json.text_at("why");
    challenge.hints = read_hints(json);
    if (const io::Json* solution = json.find("solution")) {
        challenge.solution =
            compile_in_place(file, *solution, machine.options()).program().source.text();
    }
    if (const io::Json* locked = json.find("locked"))
        challenge.locked = read_locked(*locked, machine.program().source);
    if (const io::Json* allow = json.find("allow")) {
        challenge.allow.emplace();
        for (const io::Json& name : allow->as_list()) {
            challenge.allow->emplace_back(
                lang::construct_names()[name.as_choice(lang::construct_names())]);
        }
    }
    return challenge;
}

void read_fields(const io::TextFile& file, const io::Json& root, Level& level) {
    io::check_format(root, kLevelFormat);
    check_level_encoding(file, root);
    root.allow_keys(keys::kLevel);
    if (const io::Json* id = root.find("id")) {
        level.id = id->as_string();
        if (level.id.empty())
            id->fail("the id is empty", "give it a short name such as \"lost-update\"");
    }
    const io::Json* title = root.find("title");
    level.title = title != nullptr ? title->as_string() : level.id;
    level.intro = root.text_at("intro");
    level.lesson = root.text_at("lesson");
    level.hints = read_hints(root);
    if (const io::Json* machine = root.find("machine")) level.machine = read_machine(*machine);

    const vm::Machine machine = compile_in_place(file, root.require("code"), level.machine);
    level.code = machine.program().source.text();
    if (const io::Json* challenges = root.find("challenges")) {
        if (challenges->as_list().size() > kMaxChallenges) {
            challenges->fail(fmt::format("a level has at most {} challenges", kMaxChallenges),
                             "split it into several levels");
        }
        for (const io::Json& challenge : challenges->as_list())
            level.challenges.push_back(read_challenge(file, challenge, machine));
    }
    if (const io::Json* guide = root.find("guide"))
        level.guide = read_guide(*guide, machine.program());
    if (const io::Json* scene = root.find("scene"))
        level.scene = read_scene(*scene, machine.program());
}

bool is_json(const io::TextFile& file, const std::filesystem::path& path) {
    if (path.extension() == ".json" || path.extension() == ".ilv")
        return path.extension() == ".json";
    const std::string& text = file.source.text();
    const std::size_t first = text.find_first_not_of(" \t\n");
    return first != std::string::npos && text[first] == '{';
}

}  // namespace

Level parse_level(const io::TextFile& file) {
    const std::filesystem::path path = io::path_from(file.name);
    Level level;
    level.origin = file.name;
    level.file_text = file.source.text();
    level.id = level.title = io::to_utf8(path.stem());
    try {
        if (is_json(file, path)) {
            read_fields(file, io::parse_json(file, io::GuessesInStrings::Leave), level);
        } else {
            check_program_encoding(file);
            level.code = file.source.text();
            (void)level.compile();
        }
    } catch (const lang::SourceError& error) {
        throw io::InputError(file, error);
    }
    if (!file.guessed.empty()) level.notes.push_back(io::note_on_guesses(file));
    return level;
}

Level load_level(const std::filesystem::path& path) {
    return parse_level(io::read_text_file(path));
}

}  // namespace interleave::level
