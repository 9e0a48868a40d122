#include "level/level.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <system_error>
#include <utility>

#include "io/json/json.hpp"
#include "io/text_file.hpp"
#include "lang/program/constructs.hpp"
#include "lang/text/plain_text.hpp"
#include "level/code_file.hpp"
#include "level/file_kind.hpp"
#include "level/guide_json.hpp"
#include "level/legacy_comments.hpp"
#include "level/level_keys.hpp"
#include "level/repair_json.hpp"

namespace interleave::level {
namespace {

vm::Options read_machine(const io::Json& json) {
    json.allow_keys(keys::kMachine);
    vm::Options options;
    if (const io::Json* memory = json.find("memory"))
        options.memory = id_at<vm::MemoryModel>(memory->as_choice(vm::memory_model_names()));
    if (const io::Json* cores = json.find("cores"))
        options.one_core = cores->as_choice(keys::kCores) == 1;
    if (const io::Json* spurious = json.find("spurious_wakeups"))
        options.spurious_wakeups = spurious->as_bool();
    if (const io::Json* scheduling = json.find("scheduling"))
        options.cooperative = scheduling->as_choice(keys::kScheduling) == 1;
    if (const io::Json* optimise = json.find("optimise")) options.optimise = optimise->as_bool();
    if (const io::Json* reuse = json.find("reuse_blocks")) options.reuses_blocks = reuse->as_bool();
    return options;
}

vm::Machine compile_in_place(const io::TextFile& file, const io::Json& code, const Level& level) {
    std::string text = code.as_text();
    try {
        return level.compile(std::move(text));
    } catch (const lang::SourceError& error) {
        if (error.header() != nullptr) throw io::InputError(locate_in_code(level, error));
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

vm::FindingSet read_goal(const io::Json& json) {
    vm::FindingSet goal;
    for (const io::Json& kind : json.as_list())
        goal.add(id_at<vm::FindingKind>(kind.as_choice(vm::kFindingNames)));
    if (goal.empty())
        json.fail("the goal is empty", "name a finding, or leave \"goal\" out to accept any");
    return goal;
}

Reason read_wrong_reason(const io::Json& json, const Level& level) {
    if (json.kind != io::Json::Kind::Object) return {json.as_text()};
    json.allow_keys(keys::kWrongReason);
    const io::Json* edits = json.find("edits");
    Reason reason{json.require("text").as_text(), json.text_at("but"), json.text_at("never"),
                  edits != nullptr ? edited(level.code, *edits) : ""};
    if (!reason.never.empty() && level.is_c())
        json.require("never").fail("C has no invariants", R"(add an assert with "edits")");
    try {
        if (reason.has_counter_run())
            static_cast<void>(level.compile(reason.code_to_search(level.code)));
    } catch (const lang::SourceError& error) {
        json.fail(
            fmt::format("with this reason's changes, the code does not compile: {}", error.what()));
    }
    return reason;
}

std::vector<Reason> read_reasons(const io::Json& json, const Level& level) {
    json.allow_keys({"right", "wrong"});
    std::vector<Reason> reasons{{json.require("right").as_text()}};
    const io::Json& wrong = json.require("wrong");
    if (wrong.as_list().empty() || wrong.as_list().size() > kMaxWrongReasons)
        wrong.fail(fmt::format("there must be from 1 to {} wrong reasons", kMaxWrongReasons));
    for (const io::Json& each : wrong.as_list()) {
        Reason reason = read_wrong_reason(each, level);
        if (std::ranges::contains(reasons, reason.text, &Reason::text))
            each.fail("this reason is given twice", "remove one");
        reasons.push_back(std::move(reason));
    }
    return reasons;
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

Challenge read_challenge(const io::TextFile& file, const io::Json& json, const Level& level,
                         const lang::Program& program, const ReadBeside& read_beside) {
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
    if (challenge.type != ChallengeType::Collect) reject("outputs", "a collect");
    if (const io::Json* outputs = json.find("outputs"))
        challenge.collects_outputs = outputs->as_bool();
    if (challenge.type != ChallengeType::Repair) {
        for (const std::string_view key : keys::kRepair) reject(key, "a repair");
    }
    if (const io::Json* goal = json.find("goal")) {
        challenge.goal = read_goal(*goal);
    } else if (challenge.type != ChallengeType::Collect) {
        challenge.goal = vm::FindingSet::standard();
        if (level.is_c()) challenge.goal.add(vm::FindingKind::DataRace);
    }
    challenge.text = json.text_at("text");
    challenge.why = json.text_at("why");
    challenge.manager = json.text_at("manager");
    if (challenge.type != ChallengeType::Judge) {
        for (const std::string_view key : {"reasons", "was_break"}) reject(key, "a judge");
    }
    if (const io::Json* former = json.find("was_break")) {
        challenge.goal_as_break = read_goal(*former);
        if ((*challenge.goal_as_break & challenge.goal) != challenge.goal_as_break)
            former->fail("a run that won the break would not win this",
                         "add its findings to \"goal\"");
    }
    if (const io::Json* reasons = json.find("reasons"))
        challenge.reasons = read_reasons(*reasons, level);
    challenge.hints = read_hints(json);
    if (const io::Json* solution = json.find("solution")) {
        challenge.solution = compile_in_place(file, *solution, level).program().source.main_text();
    }
    if (const io::Json* beside = json.find("solution_file")) {
        if (json.find("solution") != nullptr)
            beside->fail(R"(a repair has "solution" or "solution_file", not both)", "remove one");
        challenge.solution = read_beside(*beside);
    }
    read_repair_terms(json, level, program, read_beside, challenge);
    if (const io::Json* locked = json.find("locked"))
        challenge.locked = read_locked(*locked, lang::Source(level.code));
    if (const io::Json* allow = json.find("allow")) {
        challenge.allow.emplace();
        for (const io::Json& name : allow->as_list()) {
            challenge.allow->emplace_back(
                lang::construct_names()[name.as_choice(lang::construct_names())]);
        }
    }
    return challenge;
}

bool is_c_file(const std::filesystem::path& path) {
    return lang::lower_case(io::to_utf8(path.extension())) == ".c";
}

/// What a level is being read with.
struct Reading {
    const ProgramSetup& setup;
    std::optional<std::filesystem::path> root;
    std::shared_ptr<SourceFiles> files{};

    /// `main` is the file that the code is in.
    void prepare(Level& level, const std::filesystem::path& main) {
        level.included = files = std::make_shared<SourceFiles>(main, setup.include_folders, root);
        lang::Environment& environment = level.environment;
        environment.file_name = io::to_utf8(main.filename());
        environment.defines.insert(environment.defines.end(), setup.defines.begin(),
                                   setup.defines.end());
        if (setup.arguments) environment.arguments = *setup.arguments;
        if (setup.input) environment.input = setup.input;
        environment.find_include = [finder = files](std::string_view name, std::string_view from) {
            return finder->find(name, from);
        };
    }
};

void imply_spurious_wakeups(Level& level) {
    level.machine.spurious_wakeups = level.implies_spurious_wakeups = level.is_c();
}

vm::Machine take_code(const io::TextFile& code, Level& level) {
    level.code = code.source.text();
    return compile_file(code, level);
}

vm::Machine read_code(const io::TextFile& file, const io::Json& root, Reading& reading,
                      Level& level) {
    const io::Json* beside = root.find("code_file");
    if (beside != nullptr && root.find("code") != nullptr)
        beside->fail(R"(a level has "code" or "code_file", not both)", "remove one");
    if (beside != nullptr) level.code_file = beside->as_string();
    const std::filesystem::path own = io::path_from(file.name);
    const std::filesystem::path main =
        beside != nullptr ? own.parent_path() / io::path_from(level.code_file) : own;
    const std::optional<io::TextFile> text =
        beside != nullptr ? std::optional(read_inside(main, *reading.root)) : std::nullopt;
    if (text) level.environment.dialect = dialect_of(*text);
    if (const io::Json* language = root.find("language"))
        level.environment.dialect = id_at<lang::Dialect>(language->as_choice(keys::kLanguages));
    for (auto [key, words] : {std::pair{"defines", &level.environment.defines},
                              {"arguments", &level.environment.arguments}}) {
        const io::Json* list = root.find(key);
        for (const io::Json& word : list != nullptr ? list->as_array() : std::vector<io::Json>())
            words->push_back(word.as_string());
    }
    if (const io::Json* input = root.find("input")) level.environment.input = input->as_text();
    reading.prepare(level, main);
    const io::Json* options = root.find("machine");
    if (options == nullptr || options->find("spurious_wakeups") == nullptr)
        imply_spurious_wakeups(level);
    if (text) return take_code(*text, level);
    level.code = root.require("code").as_text();
    return compile_in_place(file, root.require("code"), level);
}

/// A solution or a sample repair in a file of its own.
std::string read_answer(const io::TextFile& file, const io::Json& name, const Reading& reading,
                        Level& level) {
    const std::filesystem::path path =
        io::path_from(file.name).parent_path() / io::path_from(name.as_string());
    std::error_code ignored;
    if (!std::filesystem::exists(path, ignored))
        name.fail("there is no such file beside the level");
    const io::TextFile answer = read_inside(path, *reading.root);
    level.answer_files.push_back(path);
    (void)compile_file(answer, level);
    return answer.source.text();
}

void read_fields(const io::TextFile& file, const io::Json& root, Reading& reading, Level& level) {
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

    const vm::Machine machine = read_code(file, root, reading, level);
    if (const io::Json* challenges = root.find("challenges")) {
        if (challenges->as_list().size() > kMaxChallenges) {
            challenges->fail(fmt::format("a level has at most {} challenges", kMaxChallenges),
                             "split it into several levels");
        }
        for (const io::Json& challenge : challenges->as_list())
            level.challenges.push_back(read_challenge(
                file, challenge, level, machine.program(),
                [&](const io::Json& name) { return read_answer(file, name, reading, level); }));
        level.machine.keeps_output =
            std::ranges::any_of(level.challenges, &Challenge::collects_outputs);
    }
    if (const io::Json* guide = root.find("guide"))
        level.guide = read_guide(*guide, machine.program());
    if (const io::Json* scene = root.find("scene"))
        level.scene = read_scene(file, *scene, machine.program());
}

bool is_json(const io::TextFile& file, const std::filesystem::path& path) {
    if (path.extension() == ".json" || path.extension() == ".ilv" || is_c_file(path))
        return path.extension() == ".json";
    const std::string& text = file.source.text();
    const std::size_t first = text.find_first_not_of(" \t\n");
    return first != std::string::npos && text[first] == '{';
}

}  // namespace

lang::Environment Level::for_students() const {
    lang::Environment restricted = environment;
    if (!included) return restricted;
    restricted.find_include = [files = included, find = environment.find_include](
                                  std::string_view name, std::string_view from) {
        std::optional<lang::IncludedFile> found = find(name, from);
        return found && files->files().contains(files->path_of(found->name)) ? found : std::nullopt;
    };
    return restricted;
}

std::vector<std::filesystem::path> Level::other_files() const {
    std::vector<std::filesystem::path> paths;
    if (!code_file.empty())
        paths.push_back(io::path_from(origin).parent_path() / io::path_from(code_file));
    paths.insert(paths.end(), answer_files.begin(), answer_files.end());
    if (!included) return paths;
    for (const auto& file : included->files()) paths.push_back(file.first);
    return paths;
}

io::Diagnostic locate_in_code(const Level& level, const lang::SourceError& error) {
    if (const lang::SourceError::Header* header = error.header())
        return io::locate(
            {io::to_utf8(level.included->path_of(header->name)), lang::Source(header->text)},
            error);
    std::string name = level.file_text == level.code ? level.origin : level.origin + " (its code)";
    if (!level.code_file.empty()) name = io::to_utf8(level.other_files().front());
    return io::locate({name, lang::Source(level.code)}, error);
}

Level parse_level(const io::TextFile& file, const ProgramSetup& setup,
                  std::optional<std::filesystem::path> pack) {
    const std::filesystem::path path = io::path_from(file.name);
    Level level;
    level.origin = file.name;
    level.file_text = file.source.text();
    level.id = level.title = io::to_utf8(path.stem());
    Reading reading{setup, std::move(pack)};
    try {
        if (is_json(file, path)) {
            if (!reading.root) reading.root = path.parent_path();
            read_fields(file, io::parse_json(file, io::GuessesInStrings::Leave), reading, level);
        } else {
            level.environment.dialect = dialect_of(file);
            imply_spurious_wakeups(level);
            reading.prepare(level, path);
            level.as_read = std::make_shared<const vm::Machine>(take_code(file, level));
        }
        reading.files->freeze(level.answer_files);
    } catch (const lang::SourceError& error) {
        throw io::InputError(file, error);
    }
    if (!file.guessed.empty()) level.notes.push_back(io::note_on_guesses(file));
    return level;
}

Level load_level(const std::filesystem::path& path, const ProgramSetup& setup) {
    return parse_level(io::read_text_file(path), setup);
}

}  // namespace interleave::level
