#include "prover/folding/footprint.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>

#include "vm/library/console.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::prover {
namespace {

using lang::Op;
using lang::OpCode;
using lang::Trait;

constexpr std::size_t kLargestFootprint = 24;

bool only_accesses_memory(const Op& op) {
    return is_private(op.code) || op.code == OpCode::Check ||
           ((reads_memory(op.code) || writes_memory(op.code)) && !has(op.code, Trait::Transacts));
}

bool manages_blocks(OpCode code) {
    return has(code, Trait::MakesBlock) || code == OpCode::Return || code == OpCode::Release ||
           code == OpCode::Free || code == OpCode::Finish;
}

bool is_kept_by(const vm::View& view, ThreadId thread, Word pointer) {
    const std::optional<vm::Block> block = view.find_block(pointer);
    return block && keeper_of(view.machine().program(), *block) == thread;
}

bool involves_others(const vm::View& view, ThreadId thread) {
    const Op& op = view.op(thread);
    if (op.winds_down || has(op.code, Trait::Transacts)) return true;
    // The other monitors hand over to a sleeper, and read locks are kept with their threads.
    if (uses_object(op.code))
        return !has(op.code, Trait::OwnWordsOnly) || !view.target(thread) ||
               view.variable(op.target).discipline != lang::Discipline::Mesa ||
               view.variable(op.target).type == lang::Type::RwLock ||
               !wake_candidates(view, thread).empty();
    // Others may sleep in a block that is shared.
    if (op.code == OpCode::Release || op.code == OpCode::Free)
        return view.value(thread, op.a) != 0 && !is_kept_by(view, thread, view.value(thread, op.a));
    if (has(op.code, Trait::MakesBlock)) return view.machine().program().reuses_blocks;
    return has(op.code, Trait::NamesThread) && op.code != OpCode::Self;
}

}  // namespace

void Footprint::add(vm::Address word) {
    if (!is_complete || std::ranges::contains(words, word)) return;
    words.push_back(word);
    is_complete = words.size() <= kLargestFootprint;
}

bool main_manages_alone(const vm::Machine& machine) {
    const auto manages = [](const Op& op) {
        return op.code == OpCode::ReserveThread || op.code == OpCode::Join;
    };
    return machine.uses(OpCode::Spawn) && !machine.uses(OpCode::Detach) &&
           std::ranges::none_of(std::span(machine.program().threads).subspan(1),
                                [&](const lang::Thread& thread) {
                                    return std::ranges::any_of(thread.code.ops, manages);
                                });
}

Tracer::Tracer(const vm::Machine& machine, const Independence& independence,
               const LockPlaces& locks)
    : machine_(machine), independence_(independence), locks_(locks) {
    if (machine.uses(OpCode::Spawn) && !main_manages_alone(machine)) untraceable_.add(ThreadId{});
    for (const ThreadId thread : machine.threads()) {
        for (const Op& op : machine.program().thread(thread).code.ops) {
            if (!uses_object(op.code)) continue;
            const lang::Variable& variable = machine.program().variable(op.target.variable);
            if (variable.may_be_in_block() && has(variable.type, lang::TypeTrait::NamesThread))
                lock_in_blocks_.add(thread);
        }
    }
}

void Tracer::add(const vm::View& view, ThreadId thread, vm::Address address,
                 Footprint& footprint) const {
    if (!vm::is_located(address)) return footprint.add(address);
    if (site_of(vm::block_under(address)) == lang::kStringSite) return;
    const std::optional<vm::Block> block = view.find_block(static_cast<Word>(address));
    const std::optional<ThreadId> keeper =
        block ? keeper_of(machine_.program(), *block) : std::nullopt;
    if (!keeper) add_blocks(footprint);
    if (keeper && keeper != thread) footprint.is_complete = false;
}

void Tracer::trace_start(const vm::View& view, ThreadId thread, Footprint& footprint) const {
    if (untraceable_.contains(thread) || view.persona(thread) != thread ||
        view.op(thread).winds_down)
        footprint.is_complete = false;
    if (lock_in_blocks_.contains(thread)) add_blocks(footprint);
}

void Tracer::add_target(const vm::View& view, ThreadId thread, Footprint& footprint) const {
    const Op& op = view.op(thread);
    const std::optional<vm::Address> target = view.target(thread);
    if (!target) return add_blocks(footprint);
    if (!independence_.is_own_access(view, thread)) add(view, thread, *target, footprint);
    if (vm::is_located(*target)) {
        // Only the owner's record says whose tag is there.
        if (!uses_object(op.code) && locks_.covers(*target)) footprint.is_complete = false;
    } else if (has(op.code, Trait::OwnWordsOnly)) {
        const vm::VariableLayout& layout = machine_.layout().variable(op.target.variable);
        // With the settings before it, if it has any.
        for (vm::Address i = 0; i < layout.stride; ++i)
            footprint.add(*target - (layout.base - layout.first) + i);
    }
}

void Tracer::trace_op(const vm::View& view, ThreadId thread, Footprint& footprint) const {
    const Op& op = view.op(thread);
    if (has_target(op.code)) add_target(view, thread, footprint);
    if (op.code == OpCode::Finish && machine_.layout().any_ended())
        footprint.add(*machine_.layout().any_ended());
    footprint.manages_blocks = footprint.manages_blocks || manages_blocks(op.code);
    for (const lang::Operand& argument : op.arguments) {
        if (const Word value = view.value(thread, argument);
            op.code == OpCode::Service && lang::is_pointer(value) &&
            machine_.program().find_site(lang::block_of(value)) != nullptr)
            add(view, thread, static_cast<vm::Address>(value), footprint);
    }
    // It may follow pointers, as in a list of arguments.
    for (const auto [address, writes] : op.code == OpCode::Service
                                            ? vm::console::preview(view, thread).touches
                                            : std::vector<vm::console::Touch>())
        add(view, thread, address, footprint);
    if (op.glued ? !only_accesses_memory(op) : involves_others(view, thread))
        footprint.is_complete = false;
    for (const Op* inner = &op; inner->code != OpCode::End && (++inner)->glued;) {
        if (!only_accesses_memory(*inner)) footprint.is_complete = false;
    }
}

void Tracer::trace_stop(const vm::View& view, ThreadId thread, Freedom freedom,
                        Footprint& footprint) const {
    const Op& op = view.op(thread);
    // It could be free another time, when the object is ready, or the block is there.
    if (freedom == Freedom::NotNow || op.code == OpCode::Service || manages_blocks(op.code))
        return trace_op(view, thread, footprint);
    if (!has_target(op.code)) return;
    if (view.variable(op.target).may_be_in_block()) return add_target(view, thread, footprint);
    if (const std::optional<vm::Address> object = view.target(thread);
        object && uses_object(op.code) && machine_.program().has_settings)
        footprint.add(*object - 1);
}

void Tracer::trace_events(const vm::View& view, ThreadId thread, const vm::EventLog& log,
                          Footprint& footprint) const {
    bool wakes_checks = false;
    for (const vm::Event& event : log) {
        if (event.kind != vm::Event::Kind::Read && event.kind != vm::Event::Kind::Write) continue;
        // The op that it stood at has been traced already.
        if (event.op->glued || !view.code(thread).owns(event.op)) {
            add(view, thread, event.address, footprint);
            if (vm::is_located(event.address) && locks_.covers(event.address))
                footprint.is_complete = false;
        }
        wakes_checks = wakes_checks || (event.kind == vm::Event::Kind::Write &&
                                        independence_.is_watched(event.address));
    }
    if (!wakes_checks) return;
    for (const vm::Address address : independence_.watched_words()) footprint.add(address);
    if (independence_.checks_read_blocks()) add_blocks(footprint);
    footprint.is_complete = footprint.is_complete && !independence_.checks_read_objects();
}

}  // namespace interleave::prover
