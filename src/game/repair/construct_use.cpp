#include "game/repair/construct_use.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>

#include "game/repair/refusal.hpp"
#include "game/words/names.hpp"
#include "lang/program/constructs.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::game {
namespace {

using lang::OpCode;

void blank_out(lang::Op& op) {
    if (op.code != OpCode::CompareAndSwap)
        op.a = lang::Operand::constant(has(op.code, lang::Trait::Tries) ? 1 : 0);
    op.code = op.result.present() ? OpCode::Compute : OpCode::Jump;
    op.operation = lang::Operator::None;
    op.drains = false;
}

/// With every use of the construct doing nothing, and seeming to succeed. Empty if it has none.
std::optional<lang::Program> without_construct(lang::Program repaired, std::string_view construct) {
    bool has_changed = false;
    for (lang::Thread& thread : repaired.threads) {
        bool is_in_atomic = false;
        for (lang::Op& op : thread.code.ops) {
            if (is_in_atomic && op.glued) {
                op.glued = false;
                continue;
            }
            const bool is_use =
                uses_object(op.code)
                    ? lang::name_of(repaired.variable(op.target.variable).type) == construct
                    : lang::construct_of(op) == construct && op.code != OpCode::TransactionBegin;
            is_in_atomic = is_use && op.code == OpCode::AtomicBegin;
            if (is_use) blank_out(op);
            has_changed = has_changed || is_use;
        }
    }
    return has_changed ? std::optional(std::move(repaired)) : std::nullopt;
}

}  // namespace

void check_use_of(std::string construct, const vm::Machine& repair, const prover::Request& proof) {
    const lang::Program& program = repair.program();
    const auto used = lang::constructs_in(program);
    if (construct == "semaphore" && !used.contains(construct) && used.contains("binary_semaphore"))
        construct = "binary_semaphore";
    if (!used.contains(construct))
        throw RuleBroken(
            fmt::format("This level asks for {}, and the repair has none.", code_span(construct)));
    std::optional<lang::Program> bare = without_construct(program, construct);
    const bool is_object = std::ranges::any_of(
        program.variables,
        [&](const lang::Variable& variable) { return lang::name_of(variable.type) == construct; });
    if (!bare && !is_object) return;
    if (bare) {
        const prover::Report report = prover::check({std::move(*bare), repair.options()}, proof);
        if (!report.complete() || !(report.kinds() & proof.stops_at).empty()) return;
    }
    throw RuleBroken(
        fmt::format("The {} on {} does not do the job: the program works just as well without it.",
                    code_span(construct), program.line_text(used.at(construct))),
        used.at(construct));
}

}  // namespace interleave::game
