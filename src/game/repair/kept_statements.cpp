#include "game/repair/kept_statements.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "game/words/names.hpp"
#include "lang/program/op_text.hpp"

namespace interleave::game {
namespace {

using lang::Op;
using lang::OpCode;
using lang::Pc;
using KeptKind = KeptStatement::Kind;

bool is_plumbing(OpCode code) {
    return code == OpCode::AssertBegin || code == OpCode::Repeat || code == OpCode::End;
}

/// `members` are the ops being described; a jump among them is part of their meaning.
std::string signature_of(const lang::Program& program, const lang::Routine& code,
                         const std::vector<Pc>& members) {
    const auto operand = [&](const lang::Operand& value) -> std::string {
        if (value.kind == lang::Operand::Kind::Register) return "r";
        return value.kind == lang::Operand::Kind::Local ? operand_text(program, code, value)
                                                        : std::to_string(value.value);
    };
    std::string text;
    for (const Pc pc : members) {
        const Op& op = code.ops[pc];
        OpCode plain = op.code == OpCode::TransactionLoad ? OpCode::Load : op.code;
        if (plain == OpCode::TransactionStore) plain = OpCode::Store;
        const bool has_operand_b = op.code != OpCode::TransactionLoad && op.b.present();
        text += fmt::format("{} {} {} {} {} {} {}", index_of(plain), spelling_of(op.operation),
                            operand(op.result), operand(op.a), has_operand_b ? operand(op.b) : "",
                            has_target(op.code) ? program.variable(op.target.variable).name : "",
                            operand(op.target.index));
        if (enters_section(op.code)) text += program.sections[op.extent];
        if (op.code == OpCode::Work) text += lang::single_line(program.source.text(op.span));
        const bool checks = code.ops[members.back()].code == OpCode::Check;
        for (const Pc target : {op.next, op.alternative}) {
            const auto found = std::lower_bound(members.begin(), members.end(), target);
            if (checks && op.code == OpCode::Branch)
                text += fmt::format(">{}", found - members.begin());
        }
        text += ';';
    }
    return text;
}

std::vector<Pc> ops_between(const lang::Routine& code, Pc first, Pc last) {
    std::vector<Pc> ops;
    for (Pc pc = first; pc <= last; ++pc) {
        if (!is_plumbing(code.ops[pc].code)) ops.push_back(pc);
    }
    return ops;
}

class Finder {
public:
    Finder(const lang::Program& program, const lang::Routine& code, const std::vector<int>* locked)
        : program_(program), code_(code), locked_(locked) {}

    std::vector<KeptStatement> find(const std::set<std::string>& work) {
        std::map<lang::StatementId, std::vector<Pc>> statements;
        std::map<std::string, std::vector<Pc>> writes;
        for (const Pc pc : ops_between(code_, 0, code_.end())) {
            const Op& op = code_.ops[pc];
            std::vector<Pc>& ops = statements[op.statement];
            if (op.code != OpCode::LeaveSection && op.code != OpCode::TransactionCommit)
                ops.push_back(pc);
            note_op(pc, ops.empty() ? pc : ops.front());
            note_calls(pc);
            if (writes_memory(op.code) &&
                work.contains(program_.variable(op.target.variable).name)) {
                writes[program_.variable(op.target.variable).name].push_back(pc);
            }
        }
        for (const auto& [name, ops] : writes) {
            found_.push_back({KeptKind::Write, "write " + name, "its write to " + code_span(name),
                              ops, code_.ops[ops.front()].span});
        }
        for (const auto& [id, ops] : statements) {
            const lang::Span span = code_.statements[index_of(id)].span;
            if (!ops.empty() && is_locked(span))
                add(KeptKind::Locked, "line " + signature_of(program_, code_, ops), span,
                    ops.front());
        }
        return std::move(found_);
    }

private:
    [[nodiscard]] bool is_locked(lang::Span span) const {
        return locked_ == nullptr ||
               std::binary_search(locked_->begin(), locked_->end(), program_.line_of(span));
    }

    void add(KeptKind kind, std::string signature, lang::Span span, Pc pc) {
        found_.push_back(
            {kind, std::move(signature), code_span(program_.source.text(span)), {pc}, span});
    }

    void note_op(Pc pc, Pc statement_start) {
        const Op& op = code_.ops[pc];
        if (op.code == OpCode::Check) {
            // With the functions that it calls, which come before it.
            Pc first = statement_start;
            while (first > 0 && is_called_from(code_.ops[first - 1], op.span)) --first;
            add(KeptKind::Assertion, signature_of(program_, code_, ops_between(code_, first, pc)),
                op.span, pc);
            found_.back().must_run = !op.a.is_constant() || op.a.value != 0;
        } else if (op.progress || op.code == OpCode::Remainder || op.code == OpCode::Work) {
            const KeptKind kind = op.progress
                                      ? KeptKind::Progress
                                      : (op.code == OpCode::Work ? KeptKind::Work : KeptKind::Rest);
            add(kind, signature_of(program_, code_, {pc}), op.span, pc);
        }
    }

    [[nodiscard]] bool is_called_from(const Op& op, lang::Span span) const {
        for (lang::CallId id = code_.statement_of(op).call; id != lang::kNoCall;
             id = code_.calls[index_of(id)].caller) {
            if (span.contains(code_.calls[index_of(id)].site.begin)) return true;
        }
        return false;
    }

    void note_calls(Pc pc) {
        for (lang::CallId id = code_.statement_of(code_.ops[pc]).call;
             id != lang::kNoCall && calls_seen_.insert(id).second;) {
            const lang::Call& call = code_.calls[index_of(id)];
            if (is_locked(call.site)) add(KeptKind::Locked, "call " + call.name, call.site, pc);
            id = call.caller;
        }
    }

    const lang::Program& program_;
    const lang::Routine& code_;
    const std::vector<int>* locked_;
    std::set<lang::CallId> calls_seen_;
    std::vector<KeptStatement> found_;
};

/// How one variable is used, over all threads.
struct Uses {
    bool checked = false;
    bool tested = false;
    bool scratch = false;
    bool written = false;
};

void note_uses(const lang::Routine& code, bool is_check, std::map<VariableId, Uses>& uses) {
    std::map<lang::StatementId, OpCode> purpose;
    for (const Op& op : code.ops) {
        if (op.code == OpCode::Branch) purpose.try_emplace(op.statement, op.code);
        if (op.code == OpCode::Check) purpose[op.statement] = op.code;
    }
    std::map<VariableId, bool> first_use_writes;
    for (const Op& op : code.ops) {
        if (!reads_memory(op.code) && !writes_memory(op.code)) continue;
        Uses& use = uses[op.target.variable];
        const bool wrote_first =
            first_use_writes.try_emplace(op.target.variable, !reads_memory(op.code)).first->second;
        use.written = use.written || writes_memory(op.code);
        if (!reads_memory(op.code)) continue;
        const auto found = purpose.find(op.statement);
        use.checked =
            use.checked || is_check || (found != purpose.end() && found->second == OpCode::Check);
        use.tested = use.tested || (found != purpose.end() && found->second == OpCode::Branch);
        use.scratch = use.scratch || wrote_first;
    }
}

}  // namespace

std::set<std::string> work_variables(const lang::Program& program) {
    std::map<VariableId, Uses> uses;
    for (const lang::Thread& thread : program.threads) note_uses(thread.code, false, uses);
    for (const lang::Routine& code : program.invariants) note_uses(code, true, uses);
    for (const lang::Routine& code : program.possibles) note_uses(code, true, uses);
    if (program.final_block) note_uses(*program.final_block, true, uses);
    std::set<std::string> names;
    for (const auto& [id, use] : uses) {
        if (use.checked || (use.written && !use.tested && !use.scratch))
            names.insert(program.variable(id).name);
    }
    return names;
}

std::vector<KeptStatement> find_kept_statements(const lang::Program& program,
                                                const lang::Routine& code,
                                                const std::set<std::string>& work,
                                                const std::vector<int>* locked) {
    return Finder(program, code, locked).find(work);
}

std::string routine_signature(const lang::Program& program, const lang::Routine& code) {
    std::string text = signature_of(program, code, ops_between(code, 0, code.end()));
    for (const Op& op : code.ops) text += fmt::format(" {}/{}", op.next, op.alternative);
    return text;
}

}  // namespace interleave::game
