#include "game/course/win_evidence.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <xxhash.h>

#include <array>
#include <utility>

#include "lang/read/lexer.hpp"
#include "level/trace.hpp"

namespace interleave::game {
namespace {

std::string tokens_of(std::string_view code) {
    std::string text;
    for (const lang::Token& token : lang::lex(code, lang::Dialect::Level)) {
        if (token.kind != lang::TokenKind::Comment) (text += token.text) += ' ';
    }
    return text;
}

}  // namespace

void WinEvidence::add_trace(const vm::Machine& machine, const prover::Finding& run) {
    io::JsonOut trace = io::JsonOut::object();
    level::set_trace(trace, machine, run);
    traces.push_back(io::parse_json({"", lang::Source(trace.compact())}));
}

WinEvidence WinEvidence::read(const io::Json& object) {
    WinEvidence evidence;
    evidence.fingerprint = object.text_at("fingerprint");
    evidence.repair = object.text_at("repair");
    if (const io::Json* list = object.find("traces")) evidence.traces = list->as_array();
    if (const io::Json* declared = object.find("unbreakable"))
        evidence.declared_unbreakable = declared->as_bool();
    return evidence;
}

void WinEvidence::write(io::JsonOut& object) const {
    object.set("fingerprint", fingerprint);
    io::JsonOut list = io::JsonOut::array();
    for (const io::Json& trace : traces) list.add(io::JsonOut::copy_of(trace));
    if (!traces.empty()) object.set("traces", std::move(list));
    if (declared_unbreakable) object.set("unbreakable", true);
    if (!repair.empty()) object.set("repair", repair);
}

std::string fingerprint_of(const level::Level& level, std::size_t challenge) {
    const level::Challenge& rules = level.challenges[challenge];
    const vm::Options& machine = level.machine;
    std::string text = fmt::format(
        "{}|{} {} {} {} {}|{}|", tokens_of(level.code), rules_of(machine.memory).words().name,
        machine.one_core, machine.spurious_wakeups && !level.implies_spurious_wakeups,
        machine.cooperative, machine.optimise, level::kChallengeNames[index_of(rules.filed_as())]);
    for (const vm::FindingKind kind : rules.goal_as_break.value_or(rules.goal).kinds())
        (text += name_of(kind)) += ' ';
    const lang::Source code(level.code);
    for (const int line : rules.locked) text += "|" + tokens_of(code.text(code.line_span(line)));
    if (rules.allow) text += fmt::format("|allow {}", fmt::join(*rules.allow, " "));
    constexpr std::array kDialectMarks{"", "|c"};
    text += kDialectMarks[index_of(level.environment.dialect)];
    if (machine.reuses_blocks) text += "|reuse";
    if (machine.keeps_output) text += "|outputs";
    for (const std::string& define : level.environment.defines) text += "|-D" + define;
    for (const std::string& argument : level.environment.arguments) text += "|--" + argument;
    if (level.environment.input) text += "|<" + *level.environment.input;
    if (level.included) {
        for (const auto& file : level.included->files()) text += "|" + tokens_of(file.second);
    }
    return code_fingerprint(text);
}

std::string code_fingerprint(std::string_view code) {
    return fmt::format("{:016x}", XXH64(code.data(), code.size(), 0));
}

std::string challenge_key(const level::Level& level, std::size_t challenge) {
    const level::ChallengeType type = level.challenges[challenge].filed_as();
    int ordinal = 0;
    for (std::size_t i = 0; i <= challenge; ++i)
        ordinal += level.challenges[i].filed_as() == type ? 1 : 0;
    return std::string(level::kChallengeNames[index_of(type)]) +
           (ordinal > 1 ? std::to_string(ordinal) : "");
}

}  // namespace interleave::game
