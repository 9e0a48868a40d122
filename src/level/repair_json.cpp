#include "level/repair_json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/limits.hpp"
#include "lang/program/constructs.hpp"
#include "lang/text/suggest.hpp"
#include "level/blanks.hpp"
#include "level/level_keys.hpp"
#include "level/repair_parts.hpp"

namespace interleave::level {
namespace {

using io::Json;
using io::JsonOut;
using Kind = Requirement::Kind;

constexpr std::size_t kMostRequirements = 32;
constexpr std::size_t kMostSizes = 8;
constexpr std::size_t kMostSamples = 200;
constexpr std::size_t kMostNames = 32;
constexpr Word kMostRounds = 100;

/// By kind: the key that goes with its own, if one does.
constexpr auto kSecondKeys = std::to_array<std::string_view>(
    {"in", "holding", "before", "at", "after", "", "", "", "", "", ""});

std::span<const Json> list_at(const Json& owner, std::string_view key, std::size_t most) {
    const Json* list = owner.find(key);
    if (list == nullptr) return {};
    if (list->as_list().size() > most)
        list->fail(fmt::format("\"{}\" takes at most {}", key, most));
    return list->as_list();
}

class Reader {
public:
    Reader(const Level& level, const lang::Program& program)
        : level_(level), program_(program), parts_(program) {}

    [[nodiscard]] std::string part(const Json& json, bool is_wanted(lang::Type)) const {
        return choice(json, parts_.names(is_wanted));
    }
    [[nodiscard]] std::string work(const Json& json) const {
        std::vector<std::string_view> names = parts_.names(lang::is_value);
        if (program_.uses(lang::OpCode::Service)) names.push_back(kPrinting);
        if (program_.uses(lang::OpCode::Free)) names.push_back(kFreeing);
        return choice(json, names);
    }

    [[nodiscard]] Requirement requirement(const Json& json) const {
        json.allow_keys(keys::kRequirement);
        const auto named = std::ranges::find_if(
            kRequirementNames, [&](std::string_view key) { return json.find(key) != nullptr; });
        if (named == kRequirementNames.end())
            json.fail("this does not say what is required",
                      fmt::format("give one of: {}", fmt::join(kRequirementNames, ", ")));
        Requirement found{id_at<Kind>(static_cast<std::size_t>(named - kRequirementNames.begin()))};
        const std::string_view second = kSecondKeys[index_of(found.kind)];
        for (const Json& member : json.as_object()) {
            if (member.key != *named && member.key != second && member.key != "text")
                member.fail(fmt::format(R"("{}" does not go with "{}")", member.key, *named),
                            "give each requirement its own braces");
        }
        found.text = json.text_at("text");
        read_parts(json, *named, second, found);
        return found;
    }

    [[nodiscard]] LargerSize larger_size(const Json& json) const {
        json.allow_keys(keys::kLargerSize);
        LargerSize found{numbers(json, "threads", 1, lang::limits::kThreads),
                         numbers(json, "rounds", 1, kMostRounds),
                         numbers(json, "values", INT32_MIN, INT32_MAX),
                         {},
                         json.text_at("text")};
        if (const Json* body = json.find("final")) found.final_body = body->as_text();
        if (found.threads.empty() && found.rounds.empty() && found.values.empty())
            json.fail("this size changes nothing", R"(give it "threads", "rounds" or "values")");
        return found;
    }

private:
    [[nodiscard]] static std::string choice(const Json& json,
                                            const std::vector<std::string_view>& names) {
        if (names.empty()) json.fail("the code has no variable of the kind that is needed here");
        return std::string(names[json.as_name(names)]);
    }

    /// Sections, and the functions that threads call.
    [[nodiscard]] std::vector<std::string_view> places() const {
        std::vector<std::string_view> names(program_.sections.begin(), program_.sections.end());
        for (const lang::Thread& thread : program_.threads) {
            for (const lang::Call& call : thread.code.calls) {
                const auto is_in_it = [&](const lang::Op& op) {
                    return works_in(thread.code, op, call.name);
                };
                if (!std::ranges::contains(names, call.name) &&
                    std::ranges::any_of(thread.code.ops, is_in_it))
                    names.emplace_back(call.name);
            }
        }
        return names;
    }

    void check_thread(const Json& json, const std::string& name) const {
        if (!threads_named(program_, name).empty()) return;
        std::vector<std::string_view> names;
        names.reserve(program_.threads.size());
        for (const lang::Thread& thread : program_.threads)
            names.push_back(family_name(thread.name));
        json.fail(fmt::format("there is no thread \"{}\"", name), lang::did_you_mean(name, names));
    }

    [[nodiscard]] std::string checked_claim(const Json& claim) const {
        bool only_reads = false;
        try {
            const vm::Machine machine = level_.compile(
                with_claim(level_.code, level_.environment.dialect, claim.as_string()));
            only_reads =
                std::ranges::all_of(claim_in(machine.program()).ops, [](const lang::Op& op) {
                    return is_private(op.code) ||
                           (only_observes(op.code) && !uses_object(op.code)) ||
                           op.code == lang::OpCode::Exit || op.code == lang::OpCode::End;
                });
        } catch (const lang::SourceError& error) {
            claim.fail(error.what(), error.suggestion());
        }
        if (!only_reads)
            claim.fail("this can only read numbers and pointers, and calculate with them");
        return claim.text;
    }

    [[nodiscard]] LargerSize::Numbers numbers(const Json& json, std::string_view key, Word least,
                                              Word most) const {
        LargerSize::Numbers found;
        const Json* object = json.find(key);
        if (object == nullptr) return found;
        for (const Json& member : object->as_object()) {
            if (key != "values") check_thread(member, member.key);
            if (member.key.find('[') != std::string::npos)
                member.fail("name the whole declaration, with no index");
            found.emplace_back(member.key, member.as_integer(least, most));
        }
        return found;
    }

    void read_parts(const Json& json, std::string_view key, std::string_view second,
                    Requirement& found) const {
        const Json& own = json.require(key);
        const auto read_names = [&](std::string_view from, bool is_wanted(lang::Type)) {
            for (const Json& name : list_at(json, from, kMostNames))
                found.names.push_back(part(name, is_wanted));
            if (found.names.empty()) json.require(from).fail("this names nothing");
        };
        switch (found.kind) {
            case Kind::Writes:
                found.subject = part(own, lang::is_value);
                return read_names(second, [](lang::Type type) {
                    return is_lock(type) || type == lang::Type::RwLock ||
                           type == lang::Type::Semaphore;
                });
            case Kind::Starts: return read_names(key, [](lang::Type) { return true; });
            case Kind::Uses:
                found.subject = lang::construct_names()[own.as_choice(lang::construct_names())];
                return;
            case Kind::Invariant:
            case Kind::Possible:
                for (const Json& claim : list_at(json, key, kMostNames))
                    found.names.push_back(checked_claim(claim));
                if (found.names.empty()) own.fail("this claims nothing");
                return;
            case Kind::AnyOrder:
                for (const Json& name : list_at(json, second, kMostNames)) {
                    check_thread(name, name.as_string());
                    found.names.push_back(name.text);
                }
                break;
            case Kind::Order:
            case Kind::Finishing: found.subject = part(json.require(second), lang::is_value); break;
            case Kind::Together:
                if (const Json* place = json.find(second); place != nullptr && !places().empty()) {
                    found.subject = choice(*place, places());
                } else if (!program_.has_sections()) {
                    own.fail(
                        "the code has no section to be in",
                        R"(name a function with "in", or require that something is "possible")");
                }
                break;
            default: break;
        }
        const bool takes_true = found.kind == Kind::NoBusyWaiting || found.kind == Kind::NoLock;
        if (takes_true && own.kind == Json::Kind::Bool) {
            if (!own.as_bool()) own.fail("to allow it, leave the requirement out");
            return;
        }
        for (const Json& name : list_at(json, key, kMostNames)) {
            check_thread(name, name.as_string());
            found.threads.push_back(name.text);
        }
        if (found.threads.empty()) own.fail("this names no thread");
    }

    const Level& level_;
    const lang::Program& program_;
    Parts parts_;
};

SampleRepair read_sample(const Json& json, const lang::Program& program,
                         const ReadBeside& read_beside, const std::string& solution) {
    json.allow_keys(keys::kSample);
    SampleRepair sample{json.require("name").as_string(), {}};
    if (json.as_object().size() != 2)
        json.fail(R"(give a "name", and one of "code", "file", "edits" and "solution_edits")");
    if (const Json* code = json.find("code")) sample.code = code->as_text();
    if (const Json* file = json.find("file")) sample.code = read_beside(*file);
    if (const Json* edits = json.find("edits"))
        sample.code = edited(std::string(program.source.main_text()), *edits);
    if (const Json* edits = json.find("solution_edits")) sample.code = edited(solution, *edits);
    return sample;
}

JsonOut requirement_json(const Requirement& requirement) {
    const std::string_view key = kRequirementNames[index_of(requirement.kind)];
    const std::string_view second = kSecondKeys[index_of(requirement.kind)];
    JsonOut json = JsonOut::object();
    if (requirement.kind == Kind::Writes || requirement.kind == Kind::Uses) {
        json.set(key, requirement.subject);
    } else if (requirement.kind < Kind::Uses) {
        json.set(key, requirement.threads.empty() ? JsonOut(true)
                                                  : JsonOut::array_of(requirement.threads));
        if (!requirement.subject.empty()) json.set(second, requirement.subject);
    }
    if (!requirement.names.empty())
        json.set(second.empty() ? key : second, JsonOut::array_of(requirement.names));
    if (!requirement.text.empty()) json.set("text", requirement.text);
    return json;
}

JsonOut size_json(const LargerSize& size) {
    JsonOut json = JsonOut::object();
    for (const auto& [key, numbers] : {std::pair{"threads", &size.threads},
                                       {"rounds", &size.rounds},
                                       {"values", &size.values}}) {
        JsonOut object = JsonOut::object();
        for (const auto& [name, number] : *numbers) object.set(name, std::int64_t{number});
        if (!numbers->empty()) json.set(key, std::move(object));
    }
    if (size.final_body) json.set("final", *size.final_body);
    if (!size.text.empty()) json.set("text", size.text);
    return json;
}

}  // namespace

std::string edited(std::string code, const Json& edits) {
    for (const Json& edit : edits.as_array()) {
        if (edit.as_array().size() != 2)
            edit.fail("an edit is a pair", R"(write ["old text", "new text"])");
        const std::string& from = edit.children[0].as_string();
        const std::string to = edit.children[1].as_text();
        if (from.empty() || code.find(from) == std::string::npos)
            edit.children[0].fail("the code does not contain this");
        for (std::size_t at = code.find(from); at != std::string::npos;
             at = code.find(from, at + to.size())) {
            code.replace(at, from.size(), to);
            if (code.size() > lang::limits::kCodeBytes) edit.fail("this makes the code too long");
        }
    }
    return code;
}

void read_repair_terms(const Json& json, const Level& level, const lang::Program& program,
                       const ReadBeside& read_beside, Challenge& challenge) {
    const Reader reader(level, program);
    if (json.find("work") != nullptr) {
        challenge.work.emplace();
        for (const Json& name : list_at(json, "work", kMostNames))
            challenge.work->push_back(reader.work(name));
    }
    for (const Json& each : list_at(json, "requires", kMostRequirements))
        challenge.requirements.push_back(reader.requirement(each));
    for (const Json& each : list_at(json, "trials", kMostSizes))
        challenge.larger_sizes.push_back(reader.larger_size(each));
    if (const Json* fill_in = json.find("fill_in"); fill_in != nullptr && fill_in->as_bool()) {
        challenge.is_fill_in = true;
        if (find_blanks(program.source.main_text()).empty())
            fill_in->fail("the code marks no place to fill in",
                          fmt::format("put a line or more between a line `{}` and a line `{}`",
                                      kBlankBegins, kBlankEnds));
    }
    for (const bool must_pass : {true, false}) {
        for (const Json& each : list_at(json, must_pass ? "must_pass" : "must_fail", kMostSamples))
            challenge.samples
                .emplace_back(read_sample(each, program, read_beside, challenge.solution))
                .must_pass = must_pass;
    }
}

void write_repair_terms(const Challenge& challenge, JsonOut& json) {
    const auto set_list = [&](std::string_view key, const auto& items, const auto& to_json) {
        JsonOut list = JsonOut::array();
        for (const auto& item : items) list.add(to_json(item));
        if (!items.empty()) json.set(key, std::move(list));
    };
    if (challenge.work) json.set("work", JsonOut::array_of(*challenge.work));
    set_list("requires", challenge.requirements, requirement_json);
    set_list("trials", challenge.larger_sizes, size_json);
    if (challenge.is_fill_in) json.set("fill_in", true);
    for (const bool must_pass : {true, false}) {
        std::vector<SampleRepair> samples = challenge.samples;
        std::erase_if(samples,
                      [&](const SampleRepair& sample) { return sample.must_pass != must_pass; });
        set_list(must_pass ? "must_pass" : "must_fail", samples, [](const SampleRepair& sample) {
            return std::move(JsonOut::object()
                                 .set("name", sample.name)
                                 .set("code", JsonOut::lines(sample.code)));
        });
    }
}

}  // namespace interleave::level
