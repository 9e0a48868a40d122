#include "game/repair/work_guess.hpp"

#include <map>

namespace interleave::game {
namespace {

using lang::OpCode;

/// How one part is used, over all threads.
struct PartUse {
    bool checked = false;
    bool tested = false;
    bool scratch = false;
    bool written = false;
};

void note_uses(const Role& role, std::map<PartId, PartUse>& uses) {
    std::map<lang::StatementId, OpCode> purposes;
    for (const lang::Op& op : role.code.ops) {
        if (op.code == OpCode::Branch) purposes.try_emplace(op.statement, op.code);
        if (op.code == OpCode::Check) purposes[op.statement] = op.code;
    }
    std::map<PartId, bool> first_use_writes;
    for (const lang::Op& op : role.code.ops) {
        if (op.in_library || (!reads_memory(op.code) && !writes_memory(op.code))) continue;
        const OpCode purpose = purposes.try_emplace(op.statement, op.code).first->second;
        for (const PartId part : role.use_of(op).parts) {
            PartUse& use = uses[part];
            const bool wrote_first =
                first_use_writes.try_emplace(part, !reads_memory(op.code)).first->second;
            use.written = use.written || role.use_of(op).changes;
            if (!reads_memory(op.code)) continue;
            use.checked = use.checked || purpose == OpCode::Check;
            use.tested = use.tested || purpose == OpCode::Branch;
            use.scratch = use.scratch || wrote_first;
        }
    }
}

}  // namespace

PartSet guess_work(const Atlas& original, std::span<const Role> roles) {
    const lang::Program& program = original.machine().program();
    std::map<PartId, PartUse> uses;
    for (const Role& role : roles) note_uses(role, uses);
    const auto note_check = [&](const lang::Routine& code) {
        for (const lang::Op& op : code.ops) {
            if (reads_memory(op.code) && !program.variable(op.target.variable).is_indirect)
                uses[original.cell_of({op.target.variable}).part].checked = true;
        }
    };
    for (const lang::Routine& code : program.invariants) note_check(code);
    for (const lang::Routine& code : program.possibles) note_check(code);
    if (program.final_block) note_check(*program.final_block);
    PartSet work;
    for (const auto& [part, use] : uses) {
        if (use.checked || (use.written && !use.tested && !use.scratch)) work.insert(part);
    }
    return work;
}

}  // namespace interleave::game
