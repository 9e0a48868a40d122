#include "game/repair/effects.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "game/repair/live_values.hpp"
#include "game/repair/refusal.hpp"
#include "game/repair/signature.hpp"
#include "game/repair/watch.hpp"
#include "game/words/names.hpp"

namespace interleave::game {
namespace {

using DeedKind = Deed::Kind;
using lang::OpCode;

/// What a deed is, in terms that hold for both programs.
using Gist = std::pair<DeedKind, std::string>;

Gist gist_of(const Atlas& atlas, const Deed& deed) {
    if (deed.address) {
        const std::optional<Atlas::Cell> cell = atlas.cell_at(*deed.address);
        return {deed.kind, cell ? atlas.parts()[cell->part].name : ""};
    }
    return {deed.kind, enters_section(deed.op->code)
                           ? atlas.machine().program().sections[deed.op->extent]
                           : std::to_string(index_of(deed.op->code))};
}

/// Of the original's deeds.
bool is_followed_write(const Work& work, const Deed& deed) {
    const std::optional<Atlas::Cell> cell =
        deed.kind == DeedKind::Write ? work.atlas().cell_at(*deed.address) : std::nullopt;
    return cell && work.followed().contains(cell->part);
}

bool must_stay_possible(const Work& work, const Role& role, const Deed& deed) {
    switch (deed.kind) {
        case DeedKind::Write: return !deed.prepares && is_followed_write(work, deed);
        case DeedKind::Operation:
            return role.use_of(*deed.op).is_kept &&
                   (deed.op->code == OpCode::Free || prints(*deed.op));
        case DeedKind::Assertion:
        case DeedKind::Milestone:
        case DeedKind::Work: return true;
        default: return false;
    }
}

/// For each thing that the threads do, an op that does it: a live one, if any is.
using Doings = std::map<Gist, std::pair<const lang::Op*, bool>>;

Doings doings_of(const Behaviour& repair, const Atlas& atlas, vm::ThreadSet threads) {
    const lang::Program& program = repair.machine().program();
    const std::vector<bool> live = find_live_values(program.thread(threads.front()).code);
    Doings doings;
    for (const Deed& deed : repair.distinct_deeds()) {
        if (!threads.contains(deed.thread) || deed.op == nullptr || deed.kind == DeedKind::Read)
            continue;
        const bool is_live =
            live[static_cast<std::size_t>(deed.op - program.thread(deed.thread).code.ops.data())];
        auto& known = doings[gist_of(atlas, deed)];
        if (!known.second) known = {deed.op, is_live};
    }
    return doings;
}

// A thread that is created cannot be run alone on other values, which is how others show this.
void check_results_are_computed(const Work& work, const Role& role, const Doings& doings,
                                const lang::Program& repaired) {
    std::map<Gist, const lang::Op*> computed;
    for (const Deed& deed : role.deeds) {
        if (!is_followed_write(work, deed)) continue;
        const lang::Op*& op =
            computed.try_emplace(gist_of(work.atlas(), deed), deed.op).first->second;
        if (!role.use_of(*deed.op).is_live || deed.op->scalar == lang::Scalar::Pointer)
            op = nullptr;
    }
    for (const auto& [gist, op] : computed) {
        const auto now = doings.find(gist);
        if (op == nullptr || now == doings.end() || now->second.second) continue;
        const lang::Span place = now->second.first->span;
        throw RuleBroken(
            fmt::format("On {}, {} sets {} to a value that it has made up, where {} "
                        "worked it out. {}",
                        repaired.line_text(place), code_span(role.name), code_span(gist.second),
                        work.statement_text(role, *op), kWorkMustStay),
            place);
    }
}

/// Whether nothing can tell it from the thread before it, so that each does whatever the other can.
bool is_twin_of_last(const lang::Program& program, ThreadId id) {
    if (index_of(id) == 0 || program.uses(lang::Trait::NamesThread)) return false;
    const lang::Thread& thread = program.thread(id);
    const lang::Thread& last = program.threads[index_of(id) - 1];
    const auto is_handler = [](const lang::Thread& each) { return each.handler.has_value(); };
    return thread.code.span == last.code.span && thread.priority == last.priority &&
           std::ranges::none_of(program.threads, is_handler) &&
           routine_signature(program, thread.code) == routine_signature(program, last.code);
}

const lang::Op* first_live_assertion(const lang::Routine& code) {
    const std::vector<bool> live = find_live_values(code);
    for (std::size_t pc = 0; pc < code.ops.size(); ++pc) {
        if (live[pc] && code.ops[pc].code == OpCode::Check) return &code.ops[pc];
    }
    return nullptr;
}

}  // namespace

void check_each_run(const Work& work, const Behaviour& repair, const Atlas& atlas) {
    const lang::Program& repaired = repair.machine().program();
    for (const Deed& deed : repair.distinct_deeds()) {
        if (deed.kind != DeedKind::Creation) continue;
        const auto made = std::ranges::find(repaired.threads, deed.value, &lang::Thread::start);
        if (work.role_of(*made) == nullptr)
            throw RuleBroken(fmt::format("{} is a new thread. Repair the ones that are there.",
                                         code_span(role_name(*made))),
                             deed.op->span);
    }
    const lang::Program& original = work.original().program();
    for (const ThreadId thread : repair.threads()) {
        const std::optional<ThreadId> was = original.find_thread(repaired.thread(thread).name);
        if (!was || !is_twin_of_last(repaired, thread) || !is_twin_of_last(original, *was))
            watch_thread(work, repair, atlas, thread);
    }
}

void check_nothing_is_lost(const Work& work, const Behaviour& repair, const Atlas& atlas) {
    const lang::Program& repaired = repair.machine().program();
    for (const Role& role : work.roles()) {
        const vm::ThreadSet threads = repair.threads_named(role.name);
        if (threads.size() < role.threads)
            throw RuleBroken(fmt::format(
                fmt::runtime(threads.empty()
                                 ? "The thread {} is gone. A repair keeps every thread."
                                 : "Fewer threads of {} now exist at once. They must still be able "
                                   "to run together, so create them all before joining any."),
                code_span(role.name)));
        if (threads.empty()) continue;
        const Doings doings = doings_of(repair, atlas, threads);
        for (const Deed& deed : role.deeds) {
            if (!must_stay_possible(work, role, deed) ||
                doings.contains(gist_of(work.atlas(), deed)))
                continue;
            throw RuleBroken(fmt::format("{} never gets to {} any more. {}", code_span(role.name),
                                         work.statement_text(role, *deed.op), kWorkMustStay),
                             repaired.thread(threads.front()).code.span);
        }
        if (role.start != 0) check_results_are_computed(work, role, doings, repaired);
    }
}

void check_assertions_live(const Work& work, const lang::Program& repaired) {
    const lang::Program& original = work.original().program();
    for (const Role& role : work.roles()) {
        const auto thread = std::ranges::find(repaired.threads, role.name, role_name);
        const auto was = std::ranges::find_if(role.code.ops, [&](const lang::Op& op) {
            return op.code == OpCode::Check && role.use_of(op).is_live;
        });
        if (was == role.code.ops.end() || thread == repaired.threads.end()) continue;
        const auto left = std::ranges::find(thread->code.ops, OpCode::Check, &lang::Op::code);
        if (left == thread->code.ops.end() || first_live_assertion(thread->code) != nullptr)
            continue;
        throw RuleBroken(
            fmt::format("The assertion on {} no longer looks at anything that another thread does. "
                        "It must check what {} ({} of the original) did.",
                        repaired.line_text(left->span), code_span(original.source.text(was->span)),
                        original.line_text(was->span)),
            left->span);
    }
}

}  // namespace interleave::game
