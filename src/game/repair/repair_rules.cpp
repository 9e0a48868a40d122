#include "game/repair/repair_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "game/repair/checklist.hpp"
#include "game/repair/refusal.hpp"
#include "game/repair/signature.hpp"
#include "game/words/names.hpp"
#include "lang/program/constructs.hpp"
#include "lang/read/lexer.hpp"
#include "lang/text/plain_text.hpp"
#include "level/blanks.hpp"

namespace interleave::game {
namespace {

/// Those that are declared. What is created shows only in runs.
void check_threads(const lang::Program& original, const lang::Program& repaired) {
    const auto host_names = [](const lang::Program& program, const lang::Thread& thread) {
        std::set<std::string> names;
        if (!thread.handler) return names;
        for (const ThreadId host : thread.handler->hosts) names.insert(program.thread(host).name);
        names.insert(std::to_string(thread.handler->times));
        return names;
    };
    for (const lang::Thread& thread : original.threads) {
        if (thread.start != 0) continue;
        const std::optional<ThreadId> kept = repaired.find_thread(thread.name);
        if (!kept)
            throw RuleBroken(fmt::format("The thread {} is gone. A repair keeps every thread.",
                                         code_span(thread.name)));
        const lang::Thread& now = repaired.thread(*kept);
        if (now.priority != thread.priority || now.is_daemon != thread.is_daemon ||
            host_names(repaired, now) != host_names(original, thread)) {
            throw RuleBroken(fmt::format("The first line of {} must stay as it was: a repair "
                                         "cannot change a thread's priority, or when it may run.",
                                         code_span(thread.name)),
                             now.code.span);
        }
    }
    for (const lang::Thread& thread : repaired.threads) {
        if (thread.start == 0 && !original.find_thread(thread.name)) {
            throw RuleBroken(fmt::format("{} is a new thread. Repair the ones that are there.",
                                         code_span(thread.name)),
                             thread.code.span);
        }
    }
}

void check_properties(const lang::Program& original, std::span<const lang::Routine> wanted,
                      const lang::Program& repaired, std::span<const lang::Routine> kept) {
    std::set<std::string> signatures;
    for (const lang::Routine& code : kept) signatures.insert(routine_signature(repaired, code));
    for (const lang::Routine& code : wanted) {
        if (signatures.contains(routine_signature(original, code))) continue;
        throw RuleBroken(
            fmt::format("The check {} ({} of the original) is gone or changed. A repair must pass "
                        "it as it was.",
                        code_span(original.source.text(code.span)), original.line_text(code.span)));
    }
}

std::span<const lang::Routine> final_of(const lang::Program& program) {
    return program.final_block ? std::span(&*program.final_block, 1)
                               : std::span<const lang::Routine>();
}

[[noreturn]] void refuse_declaration(const lang::Program& repaired, const lang::Variable& now) {
    throw RuleBroken(fmt::format("The declaration of {} on {} must stay as it was.",
                                 code_span(now.name), repaired.line_text(now.span)),
                     now.span);
}

void check_variables(const Work& work, const vm::Machine& machine, const std::vector<int>& locked) {
    const lang::Program& original = work.original().program();
    const lang::Program& repaired = machine.program();
    const Atlas atlas(original, machine);
    // A locked line means little if what it reads may start out differently.
    const PartSet& kept_parts = work.known();
    for (const lang::Variable& variable : original.variables) {
        // What a pointer reaches has no declaration of its own.
        if (variable.is_indirect || variable.is_hidden) continue;
        const bool is_locked = std::ranges::binary_search(locked, original.line_of(variable.span));
        const std::optional<PartId> part = atlas.parts().find(variable.name);
        if (!is_locked && !(part && kept_parts.contains(*part))) continue;
        const std::optional<VariableId> kept = repaired.find_variable(variable.name);
        if (!kept)
            throw RuleBroken(fmt::format("{} is gone. It must stay, as a shared variable.",
                                         code_span(variable.name)));
        const lang::Variable& now = repaired.variable(*kept);
        const auto starts_alike = [&](Word was, Word is) {
            return work.atlas().translated(was) == atlas.translated(is);
        };
        const bool same_kind =
            now.discipline == variable.discipline && now.qualifiers == variable.qualifiers;
        if (now.type != variable.type || (is_locked && !same_kind) ||
            !std::ranges::equal(variable.initial, now.initial, starts_alike))
            refuse_declaration(repaired, now);
    }
    // The same for the members of structs.
    Sight before;
    Sight after;
    Lens(work.atlas(), kept_parts)
        .look({work.original(), work.original().initial_state()}, {}, before);
    Lens(atlas, kept_parts).look({machine, machine.initial_state()}, {}, after);
    for (const Seen& now : after) {
        const Seen* was = seen_at(before, now.spot);
        if (was == nullptr || was->value == now.value || !vm::is_located(now.address)) continue;
        if (const auto variable = repaired.site(site_of(vm::block_under(now.address))).variable)
            refuse_declaration(repaired, repaired.variable(*variable));
    }
}

std::vector<lang::Token> tokens_outside(const lang::Program& program) {
    const std::string_view code = program.source.main_text();
    const std::vector<lang::Span> blanks = level::find_blanks(code);
    std::vector<lang::Token> tokens = lang::lex(code, program.dialect);
    std::erase_if(tokens, [&](lang::Token& token) {
        if (token.text.starts_with(level::kBlankBegins)) token.text = level::kBlankBegins;
        const auto holds_it = [&](lang::Span blank) {
            return blank.begin <= token.span.begin && token.span.end <= blank.end;
        };
        return std::ranges::any_of(blanks, holds_it) ||
               (token.kind == lang::TokenKind::Comment && !token.is(level::kBlankBegins));
    });
    return tokens;
}

}  // namespace

void check_structure(const Work& work, const vm::Machine& machine,
                     const level::Challenge& challenge) {
    const lang::Program& original = work.original().program();
    const lang::Program& repaired = machine.program();
    check_threads(original, repaired);
    check_variables(work, machine, challenge.locked);
    check_properties(original, original.invariants, repaired, repaired.invariants);
    check_properties(original, original.possibles, repaired, repaired.possibles);
    check_properties(original, final_of(original), repaired, final_of(repaired));
    const auto set_up_of = [&](const lang::Program& program) {
        const auto starts_new_object = [&](const lang::Op& op) {
            return op.code == lang::OpCode::Initialise &&
                   !original.find_variable(program.variable(op.target.variable).name);
        };
        return program.set_up ? routine_signature(program, *program.set_up, starts_new_object) : "";
    };
    if (set_up_of(original) != set_up_of(repaired)) {
        throw RuleBroken(
            "What `main` sets up is not yours to change. Give a new variable its starting value "
            "where you declare it.",
            repaired.set_up ? std::optional(repaired.set_up->span) : std::nullopt);
    }
}

void check_constructs(const lang::Program& original, const lang::Program& repaired,
                      const level::Challenge& challenge) {
    for (const auto& [name, span] : lang::constructs_in(repaired)) {
        if (may_use(name, challenge, original)) continue;
        throw RuleBroken(fmt::format("{}, on {}, is not allowed here. {}", code_span(name),
                                     repaired.line_text(span), tools_text(challenge)),
                         span);
    }
}

void check_frame(const lang::Program& original, const lang::Program& repaired) {
    const std::vector<lang::Token> kept = tokens_outside(repaired);
    const std::vector<lang::Token> wanted = tokens_outside(original);
    const auto changed =
        std::ranges::mismatch(kept, wanted, {}, &lang::Token::text, &lang::Token::text).in1;
    if (changed != kept.end())
        throw RuleBroken(fmt::format("{} has been changed. Only the marked places may be.",
                                     lang::capitalised(repaired.line_text(changed->span))),
                         changed->span);
    for (const lang::Span blank : level::find_blanks(repaired.source.main_text())) {
        int depth = 0;
        for (const lang::Token& token : lang::lex(repaired.source.text(blank), repaired.dialect)) {
            depth +=
                (token.is("{") || token.is("(") ? 1 : 0) - (token.is("}") || token.is(")") ? 1 : 0);
            if (depth >= 0 && !token.is("#") && (token.kind != lang::TokenKind::End || depth == 0))
                continue;
            const lang::Span place{blank.begin + token.span.begin, blank.begin + token.span.end};
            throw RuleBroken(fmt::format("{} reaches outside its marked place. Brackets must match "
                                         "there, and `#` lines are not allowed.",
                                         lang::capitalised(repaired.line_text(place))),
                             place);
        }
    }
}

}  // namespace interleave::game
