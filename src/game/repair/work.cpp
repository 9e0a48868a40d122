#include "game/repair/work.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "game/repair/live_values.hpp"
#include "game/repair/work_guess.hpp"
#include "game/words/names.hpp"
#include "level/blanks.hpp"

namespace interleave::game {
namespace {

constexpr std::size_t kStatesOfOriginal = 100'000;

Behaviour runs_of(const vm::Machine& original, const std::stop_token& stop) {
    Behaviour all(original, {kStatesOfOriginal}, stop);
    if (all.is_complete()) return all;
    // Part of a search does not get to the end of any run.
    return {original, {.is_calm = true}, stop};
}

bool is_on_locked_line(const lang::Program& program, const level::Challenge& challenge,
                       const lang::Op& op) {
    return std::ranges::binary_search(challenge.locked, program.line_of(op.span));
}

bool is_in_assertion(const lang::Routine& code, const lang::Op& op) {
    return op.glued || std::ranges::any_of(code.ops, [&](const lang::Op& other) {
               return other.code == lang::OpCode::Check && other.statement == op.statement;
           });
}

}  // namespace

std::string_view role_name(const lang::Thread& thread) {
    return thread.start == 0 ? thread.name : level::family_name(thread.name);
}

Work::Work(const vm::Machine& original, const level::Challenge& challenge,
           const std::stop_token& stop)
    : Work(runs_of(original, stop), challenge) {}

Work::Work(const Behaviour& runs, const level::Challenge& challenge)
    : atlas_(runs.machine().program(), runs.machine(), runs.block_sizes()),
      is_guessed_(!challenge.work && !challenge.is_fill_in),
      leftovers_(most_left_over(runs, atlas_)) {
    cast_roles(runs);
    for (const Deed& deed : runs.distinct_deeds()) note(deed);
    choose_parts(challenge);
    mark_ops(challenge);
}

const Role* Work::role_of(const lang::Thread& thread) const {
    const auto found = std::ranges::find(roles_, role_name(thread), &Role::name);
    return found != roles_.end() && (found->start == 0) == (thread.start == 0) ? &*found : nullptr;
}

void Work::cast_roles(const Behaviour& runs) {
    const lang::Program& program = original().program();
    for (const lang::Thread& thread : program.threads) {
        if (role_of(thread) != nullptr) continue;
        Role& role = roles_.emplace_back();
        role.name = role_name(thread);
        role.start = thread.start;
        role.code = atlas_.translated(thread.code);
        role.threads = runs.threads_named(role.name).size();
        const std::vector<bool> live = find_live_values(thread.code);
        for (const lang::Op& op : role.code.ops) {
            OpUse& use = role.uses.emplace_back();
            use.is_live = live[role.uses.size() - 1];
            if (!has_target(op.code) || program.variable(op.target.variable).is_indirect) continue;
            use.parts = {atlas_.cell_of({op.target.variable}).part};
            use.changes = writes_memory(op.code) && !op.in_library;
        }
    }
}

void Work::note(const Deed& deed) {
    const lang::Thread& thread = original().program().thread(deed.thread);
    Role& role = roles_[static_cast<std::size_t>(role_of(thread) - roles_.data())];
    role.may_be_stopped = role.may_be_stopped || deed.kind == Deed::Kind::Stop;
    if (deed.op == nullptr) return;
    const auto pc = static_cast<std::size_t>(deed.op - thread.code.ops.data());
    role.deeds.emplace_back(deed).op = &role.code.ops[pc];
    if (!deed.address) return;

    OpUse& use = role.uses[pc];
    const std::optional<Atlas::Cell> cell = atlas_.cell_at(*deed.address);
    const bool is_whole =
        cell && cell->address == *deed.address && deed.op->code != lang::OpCode::Service;
    use.prepares = use.prepares || deed.prepares;
    use.strays = use.strays || !is_whole;
    if (is_whole) use.parts.insert(cell->part);
    if (deed.kind != Deed::Kind::Write || deed.prepares) return;
    use.changes = use.changes || !deed.op->in_library;
    // What is copied or cleared by the byte cannot be followed by the cell.
    for (std::uint32_t byte = 0; !is_whole && byte < vm::size_at(*deed.address); ++byte) {
        if (const auto covered = atlas_.cell_at(vm::address_in(
                vm::block_under(*deed.address), vm::offset_in_block(*deed.address) + byte, 1)))
            role.open_parts.insert(covered->part);
    }
}

void Work::choose_parts(const level::Challenge& challenge) {
    const lang::Program& program = original().program();
    if (is_guessed_) purpose_ = guess_work(atlas_, roles_);
    for (const std::string& name : challenge.work.value_or(std::vector<std::string>()))
        purpose_.merge(atlas_.parts().named(name, lang::is_value));
    const std::vector<lang::Span> blanks = level::find_blanks(program.source.main_text());
    for (const Role& role : roles_) {
        for (const lang::Op& op : role.code.ops) {
            const OpUse& use = role.use_of(op);
            const auto add_to = [&](PartSet& set) {
                set.insert(use.parts.begin(), use.parts.end());
            };
            const auto holds_it = [&](lang::Span blank) { return blank.contains(op.span.begin); };
            if (!challenge.work && !is_guessed_ && use.changes &&
                std::ranges::none_of(blanks, holds_it))
                add_to(purpose_);
            if (op.in_library || !is_on_locked_line(program, challenge, op)) continue;
            if (use.changes) add_to(followed_);
            if (reads_memory(op.code) && !use.prepares) add_to(known_);
        }
    }
    followed_.insert(purpose_.begin(), purpose_.end());
    known_.insert(followed_.begin(), followed_.end());
}

void Work::mark_ops(const level::Challenge& challenge) {
    const auto is_named = [&](std::string_view name) {
        return challenge.work && std::ranges::contains(*challenge.work, name);
    };
    for (Role& role : roles_) {
        for (std::size_t pc = 0; pc < role.uses.size(); ++pc) {
            const lang::Op& op = role.code.ops[pc];
            OpUse& use = role.uses[pc];
            const bool is_locked = is_on_locked_line(original().program(), challenge, op);
            use.is_kept = deed_of(op) == Deed::Kind::Operation && !op.glued &&
                          op.code != lang::OpCode::Relock &&
                          (is_locked || (prints(op) && is_named(level::kPrinting)) ||
                           (op.code == lang::OpCode::Free && is_named(level::kFreeing)));
            use.is_loose =
                is_guessed_ && !is_locked &&
                (writes_memory(op.code) || (op.code == lang::OpCode::Branch && use.is_live &&
                                            !is_in_assertion(role.code, op)));
        }
        for (const Deed& deed : role.deeds) {
            const std::optional<Atlas::Cell> cell =
                deed.kind == Deed::Kind::Write ? atlas_.cell_at(*deed.address) : std::nullopt;
            if (is_guessed_ && cell && !deed.prepares) role.open_parts.insert(cell->part);
        }
    }
}

std::string Work::statement_text(const Role& role, const lang::Op& op) const {
    const lang::Program& program = original().program();
    if (op.code == lang::OpCode::Repeat)
        return fmt::format("going round its loop (line {} of the original)",
                           program.line_of(op.span));
    const lang::Span span = op.progress ? op.span : statement_span(program, role.code, op);
    return fmt::format("{} (line {} of the original)", source_quote(original(), span),
                       program.line_of(span));
}

}  // namespace interleave::game
