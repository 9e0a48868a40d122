#include "game/repair/requirements.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "game/repair/refusal.hpp"
#include "game/repair/waiting_rules.hpp"
#include "game/words/names.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

using Edge = Behaviour::Edge;
using RequirementKind = level::Requirement::Kind;
using Memory = Behaviour::Memory;
using Node = Behaviour::Node;
using lang::OpCode;

constexpr Memory kBroken = UINT32_MAX;

bool is_on(const Atlas& atlas, const Deed& deed, const PartSet& parts) {
    const std::optional<Atlas::Cell> cell =
        deed.address ? atlas.cell_at(*deed.address) : std::nullopt;
    return cell && parts.contains(cell->part);
}

/// By cell. Those of all blocks that come and go count as one.
using Starts = std::map<Spot, Word>;

Starts declared_starts(const Atlas& atlas, const PartSet& parts) {
    const vm::Machine& machine = atlas.machine();
    Sight sight;
    Lens(atlas, parts).look({machine, machine.initial_state()}, {}, sight);
    Starts starts;
    for (const Seen& seen : sight) {
        const std::optional<vm::Cell> cell = machine.layout().find_cell(seen.address);
        starts[seen.spot] =
            cell ? atlas.translated(
                       machine.program().variable(cell->variable).initial[cell->element])
                 : seen.value;
    }
    return starts;
}

/// Those that are given by `sem_init` and its like.
void add_starts(const Atlas& atlas, const PartSet& parts, std::span<const Deed> deeds,
                Starts& starts) {
    for (const Deed& deed : deeds) {
        if (deed.kind != Deed::Kind::Operation || deed.op->code != OpCode::Initialise ||
            !is_on(atlas, deed, parts))
            continue;
        const Spot spot = atlas.cell_at(*deed.address)->spot;
        starts[starts.contains(spot) ? spot : kSomewhere] = deed.value;
    }
}

class Check {
public:
    Check(const level::Requirement& requirement, const Behaviour& repair, const Atlas& atlas)
        : requirement_(requirement),
          repair_(repair),
          atlas_(atlas),
          machine_(repair.machine()),
          program_(machine_.program()) {
        for (const std::string& name : requirement.threads) {
            const vm::ThreadSet named = repair.threads_named(name);
            if (named.empty())
                throw RuleBroken(fmt::format("There is never a thread {}, and this level needs it.",
                                             code_span(name)));
            for (const ThreadId thread : named) in_order_.push_back(thread);
            threads_ = threads_ | named;
        }
        if (requirement.threads.empty()) threads_ = repair.threads();
    }

    [[nodiscard]] vm::ThreadSet threads() const { return threads_; }

    [[nodiscard]] vm::ThreadSet held_back() const {
        vm::ThreadSet found;
        for (const std::string& name : requirement_.names)
            found = found | repair_.threads_named(name);
        return found;
    }

    void together() const {
        const std::string& place = requirement_.subject;
        const auto section = std::ranges::find(program_.sections, place);
        const std::uint32_t sections = place.empty()
                                           ? UINT32_MAX
                                           : (section == program_.sections.end()
                                                  ? 0
                                                  : 1U << (section - program_.sections.begin()));
        const auto all_inside = [&](Node node) {
            const vm::View view = repair_.view(node);
            return std::ranges::all_of(in_order_, [&](ThreadId thread) {
                const lang::Op& op = view.op(thread);
                return sections != 0
                           ? ((op.critical_sections | op.reading_sections) & sections) != 0
                           : level::works_in(view.code(thread), op, place);
            });
        };
        if (!repair_.search(all_inside).is_found)
            throw RuleBroken(
                fmt::format("That forbids too much: in no run are {} inside at the same time.",
                            thread_names(machine_, threads_)));
    }

    void writes_holding() const {
        const PartSet parts = find(requirement_.subject, lang::is_value);
        for (const std::string& lock : requirement_.names) {
            for (const ThreadId thread : repair_.threads()) writes_holding(parts, lock, thread);
        }
    }

    void order() const {
        const PartSet parts = find(requirement_.subject, lang::is_value);
        const auto observe = [&](Memory done, const Edge& edge) -> std::optional<Memory> {
            if (write_in(edge, parts) == nullptr) return done;
            return edge.move.thread == in_order_[done] ? std::optional(done + 1) : std::nullopt;
        };
        if (repair_.search(observe, [&](Memory done, Node) { return done == in_order_.size(); })
                .is_found)
            return;
        throw RuleBroken(fmt::format("That forbids too much: in no run is {} changed by {}.",
                                     code_span(requirement_.subject),
                                     in_turn(machine_, in_order_)));
    }

    void finishing() const {
        const PartSet parts = find(requirement_.subject, lang::is_value);
        ThreadId early{};
        const auto observe = [&](Memory unclaimed, const Edge& edge) {
            if (write_in(edge, parts) != nullptr)
                unclaimed = std::min(unclaimed + 1, static_cast<Memory>(threads_.size()));
            for (const Deed& deed : repair_.deeds(edge)) {
                if (deed.kind != Deed::Kind::Finish || !threads_.contains(deed.thread)) continue;
                early = deed.thread;
                if (unclaimed-- == 0) return kBroken;
            }
            return unclaimed;
        };
        const Behaviour::Trail trail =
            repair_.search(observe, [](Memory memory, Node) { return memory == kBroken; });
        if (trail.is_found)
            throw RuleBroken(
                fmt::format("{} can finish before {} has been changed for it.",
                            thread_name(machine_, early), code_span(requirement_.subject)),
                program_.thread(early).code.span, trail.schedule);
    }

    void starts(const Work& work) const {
        const lang::Program& original = work.original().program();
        for (const std::string& name : requirement_.names) {
            const PartSet parts = find(name, [](lang::Type) { return true; });
            Starts before = declared_starts(work.atlas(), parts);
            for (const Role& role : work.roles())
                add_starts(work.atlas(), parts, role.deeds, before);
            Starts after = declared_starts(atlas_, parts);
            add_starts(atlas_, parts, repair_.distinct_deeds(), after);
            const std::optional<VariableId> was = original.find_variable(name);
            const std::optional<VariableId> now = program_.find_variable(name);
            if (before == after &&
                (!was || !now ||
                 original.variable(*was).contents == program_.variable(*now).contents))
                continue;
            const std::optional<lang::Span> place =
                now ? std::optional(program_.variable(*now).span) : std::nullopt;
            throw RuleBroken(
                fmt::format(
                    "{}{} must start as it did{}.",
                    place ? "On " + program_.line_text(*place) + ", " : "", code_span(name),
                    before.size() == 1 ? fmt::format(", at {}", before.begin()->second) : ""),
                place);
        }
    }

private:
    [[nodiscard]] PartSet find(const std::string& name, bool is_wanted(lang::Type)) const {
        const PartSet parts = atlas_.parts().named(name, is_wanted);
        if (std::ranges::none_of(parts,
                                 [&](PartId part) { return atlas_.parts_here().contains(part); }))
            throw RuleBroken(fmt::format("{} is gone, and this level needs it.", code_span(name)));
        return parts;
    }

    [[nodiscard]] const Deed* write_in(const Edge& edge, const PartSet& parts) const {
        for (const Deed& deed : repair_.deeds(edge)) {
            if (deed.kind == Deed::Kind::Write && !deed.prepares && is_on(atlas_, deed, parts))
                return &deed;
        }
        return nullptr;
    }

    /// Of many locks of one name, any one will do. A semaphore is held from a wait to a signal.
    void writes_holding(const PartSet& parts, const std::string& name, ThreadId thread) const {
        constexpr Memory kMostPermits = 8;
        const PartSet locks = find(name, lang::is_object);
        const Lens lens(atlas_, locks);
        Sight sight;
        const auto is_owner = [&](Node node) {
            const vm::View view = repair_.view(node);
            lens.look(view, {}, sight);
            return std::ranges::any_of(sight, [&](const Seen& lock) {
                return has(lock.type, lang::TypeTrait::NamesThread) &&
                       view.holder(lock.address).contains(thread);
            });
        };
        const Deed* bare = nullptr;
        const auto observe = [&](Memory permits, const Edge& edge) {
            if (edge.move.thread != thread) return permits;
            bare = write_in(edge, parts);
            if (bare != nullptr && permits == 0 && !is_owner(edge.from)) return kBroken;
            if (edge.move.kind == vm::MoveKind::TimeOut && permits > 0) --permits;
            for (const Deed& deed : repair_.deeds(edge)) {
                if (deed.kind != Deed::Kind::Operation || !is_on(atlas_, deed, locks) ||
                    atlas_.cell_at(*deed.address)->type != lang::Type::Semaphore ||
                    deed.op->code == OpCode::Initialise || deed.op->code == OpCode::Destroy)
                    continue;
                permits = deed.op->code == OpCode::SemaphoreSignal
                              ? std::max(permits, 1U) - 1
                              : std::min(permits + 1, kMostPermits);
            }
            return permits;
        };
        const Behaviour::Trail trail =
            repair_.search(observe, [](Memory memory, Node) { return memory == kBroken; });
        if (trail.is_found)
            throw RuleBroken(
                fmt::format("On {}, {} can change {} without holding {}.",
                            program_.line_text(bare->op->span), thread_name(machine_, thread),
                            code_span(requirement_.subject), code_span(name)),
                bare->op->span, trail.schedule);
    }

    const level::Requirement& requirement_;
    const Behaviour& repair_;
    const Atlas& atlas_;
    const vm::Machine& machine_;
    const lang::Program& program_;
    std::vector<ThreadId> in_order_;
    vm::ThreadSet threads_;
};

}  // namespace

void check_requirement(const level::Requirement& requirement, const Work& work,
                       const Behaviour& repair, const Atlas& atlas) {
    const Check check(requirement, repair, atlas);
    switch (requirement.kind) {
        case RequirementKind::Together: return check.together();
        case RequirementKind::Writes: return check.writes_holding();
        case RequirementKind::AnyOrder:
            return check_any_order(repair, check.threads(), check.held_back());
        case RequirementKind::Order: return check.order();
        case RequirementKind::Finishing: return check.finishing();
        case RequirementKind::NoBusyWaiting: return check_no_busy_waiting(repair, check.threads());
        case RequirementKind::NoLock: return check_no_lock(repair, check.threads());
        case RequirementKind::Starts: return check.starts(work);
        case RequirementKind::Uses:
        case RequirementKind::Invariant:
        case RequirementKind::Possible: break;
    }
}

}  // namespace interleave::game
