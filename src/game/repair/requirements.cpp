#include "game/repair/requirements.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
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

class Check {
public:
    Check(const level::Requirement& requirement, const Behaviour& repair)
        : requirement_(requirement),
          repair_(repair),
          machine_(repair.machine()),
          program_(machine_.program()) {
        for (const std::string& name : requirement.threads) {
            for (const ThreadId thread : level::threads_named(program_, name)) {
                in_order_.push_back(thread);
                threads_.add(thread);
            }
        }
        if (requirement.threads.empty()) threads_ = machine_.threads();
    }

    [[nodiscard]] vm::ThreadSet threads() const { return threads_; }

    [[nodiscard]] vm::ThreadSet held_back() const {
        vm::ThreadSet found;
        for (const std::string& name : requirement_.names) {
            for (const ThreadId thread : level::threads_named(program_, name)) found.add(thread);
        }
        return found;
    }

    void together() const {
        const auto section = std::ranges::find(program_.sections, requirement_.subject);
        const std::uint32_t sections = requirement_.subject.empty()
                                           ? UINT32_MAX
                                           : (section == program_.sections.end()
                                                  ? 0
                                                  : 1U << (section - program_.sections.begin()));
        const auto all_inside = [&](Node node) {
            const vm::View view = repair_.view(node);
            return std::ranges::all_of(in_order_, [&](ThreadId thread) {
                return ((view.op(thread).critical_sections | view.op(thread).reading_sections) &
                        sections) != 0;
            });
        };
        if (!repair_.search(all_inside).is_found)
            throw RuleBroken(
                fmt::format("That forbids too much: in no run are {} inside at the same time.",
                            thread_names(machine_, threads_)));
    }

    void writes_holding() const {
        const VariableId variable = find(requirement_.subject);
        for (const std::string& name : requirement_.names) {
            const VariableId lock = find(name);
            for (const ThreadId thread : machine_.threads()) writes_holding(variable, lock, thread);
        }
    }

    void order() const {
        const VariableId variable = find(requirement_.subject);
        const auto observe = [&](Memory done, const Edge& edge) -> std::optional<Memory> {
            if (write_in(edge, variable) == nullptr) return done;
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
        const VariableId variable = find(requirement_.subject);
        ThreadId early{};
        const auto observe = [&](Memory unclaimed, const Edge& edge) {
            if (write_in(edge, variable) != nullptr)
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

    void starts(const lang::Program& original) const {
        for (const std::string& name : requirement_.names) {
            const lang::Variable& was = original.variable(*original.find_variable(name));
            const lang::Variable& now = program_.variable(find(name));
            if (now.initial != was.initial || now.contents != was.contents)
                throw RuleBroken(
                    fmt::format("On {}, {} must start as it did{}.", program_.line_text(now.span),
                                code_span(name),
                                was.length() == 1 ? fmt::format(", at {}", was.initial[0]) : ""),
                    now.span);
        }
    }

private:
    [[nodiscard]] VariableId find(const std::string& name) const {
        const std::optional<VariableId> found = program_.find_variable(name);
        if (!found)
            throw RuleBroken(fmt::format("{} is gone, and this level needs it.", code_span(name)));
        return *found;
    }

    [[nodiscard]] const Deed* write_in(const Edge& edge, VariableId variable) const {
        for (const Deed& deed : repair_.deeds(edge)) {
            if (deed.kind == Deed::Kind::Write && deed.cell->variable == variable) return &deed;
        }
        return nullptr;
    }

    /// Of an array of locks, any one will do. A semaphore is held from a wait to a signal.
    void writes_holding(VariableId variable, VariableId lock, ThreadId thread) const {
        constexpr Memory kMostPermits = 8;
        const lang::Variable& declared = program_.variable(lock);
        const auto is_owner = [&](Node node) {
            const vm::View view = repair_.view(node);
            for (std::uint32_t element = 0;
                 has(declared.type, lang::TypeTrait::NamesThread) && element < declared.length();
                 ++element) {
                if (view.holder(machine_.layout().address({lock, element})).contains(thread))
                    return true;
            }
            return false;
        };
        const Deed* bare = nullptr;
        const auto observe = [&](Memory permits, const Edge& edge) {
            if (edge.move.thread != thread) return permits;
            bare = write_in(edge, variable);
            if (bare != nullptr && permits == 0 && !is_owner(edge.from)) return kBroken;
            if (edge.move.kind == vm::MoveKind::TimeOut && permits > 0) --permits;
            for (const Deed& deed : repair_.deeds(edge)) {
                if (deed.kind != Deed::Kind::Operation || !deed.cell ||
                    deed.cell->variable != lock || declared.type != lang::Type::Semaphore)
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
                            code_span(requirement_.subject), code_span(declared.name)),
                bare->op->span, trail.schedule);
    }

    const level::Requirement& requirement_;
    const Behaviour& repair_;
    const vm::Machine& machine_;
    const lang::Program& program_;
    std::vector<ThreadId> in_order_;
    vm::ThreadSet threads_;
};

}  // namespace

void check_requirement(const level::Requirement& requirement, const lang::Program& original,
                       const Behaviour& repair) {
    const Check check(requirement, repair);
    switch (requirement.kind) {
        case RequirementKind::Together: return check.together();
        case RequirementKind::Writes: return check.writes_holding();
        case RequirementKind::AnyOrder:
            return check_any_order(repair, check.threads(), check.held_back());
        case RequirementKind::Order: return check.order();
        case RequirementKind::Finishing: return check.finishing();
        case RequirementKind::NoBusyWaiting: return check_no_busy_waiting(repair, check.threads());
        case RequirementKind::NoLock: return check_no_lock(repair, check.threads());
        case RequirementKind::Starts: return check.starts(original);
        case RequirementKind::Uses:
        case RequirementKind::Invariant:
        case RequirementKind::Possible: break;
    }
}

}  // namespace interleave::game
