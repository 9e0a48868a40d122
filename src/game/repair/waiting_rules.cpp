#include "game/repair/waiting_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "game/repair/refusal.hpp"
#include "game/words/names.hpp"

namespace interleave::game {
namespace {

using Edge = Behaviour::Edge;
using Memory = Behaviour::Memory;
using Node = Behaviour::Node;

/// Of more threads than this, only the first two places of an order are tried.
constexpr int kThreadsInFullOrders = 5;
constexpr Memory kLaps = 2;

bool is_step_of(const Edge& edge, ThreadId thread) {
    return edge.move.thread == thread && edge.move.kind != vm::MoveKind::Stay &&
           edge.move.kind != vm::MoveKind::SpuriousWake;
}

lang::Span statement_at(const Behaviour& repair, Node node, ThreadId thread) {
    const vm::View view = repair.view(node);
    return statement_span(repair.machine().program(), view.code(thread), view.op(thread));
}

/// "`wait(s)` on line 7"
std::string place_text(const vm::Machine& machine, lang::Span span) {
    return fmt::format("{} on {}", source_quote(machine, span), machine.program().line_text(span));
}

void check_order(const Behaviour& repair, vm::ThreadSet threads, std::span<const ThreadId> order) {
    const vm::Machine& machine = repair.machine();
    const ThreadId last = order.back();
    const bool is_endless = !machine.program().thread(last).code.can_finish();
    // How many have finished; and then the laps of the last.
    const auto observe = [&](Memory done, const Edge& edge) -> std::optional<Memory> {
        const ThreadId mover = order[std::min<std::size_t>(done, order.size() - 1)];
        if (edge.move.kind == vm::MoveKind::SpuriousWake ||
            (threads.contains(edge.move.thread) && edge.move.thread != mover &&
             edge.move.kind != vm::MoveKind::Flush))
            return std::nullopt;
        const bool finishes = std::ranges::any_of(repair.deeds(edge), [&](const Deed& deed) {
            return deed.kind == Deed::Kind::Finish && deed.thread == mover;
        });
        return done + (finishes || (is_endless && mover == last && edge.move.thread == last &&
                                    edge.progress)
                           ? 1
                           : 0);
    };
    const Behaviour::Trail trail = repair.search(observe, [&](Memory done, Node) {
        return done == order.size() + (is_endless ? kLaps - 1 : 0);
    });
    if (trail.is_found) return;
    if (repair.view(trail.end).is_vacant(last))
        throw RuleBroken(
            fmt::format(
                "{} is not even created until another thread has had its turn. No thread may "
                "count on a fixed order, so create them all before joining any.",
                thread_name(machine, last)),
            std::nullopt, trail.schedule);
    const lang::Span stuck = statement_at(repair, trail.end, last);
    throw RuleBroken(
        fmt::format("{} cannot {}: it is held up at {}, by a thread that has not begun. No thread "
                    "may count on a fixed order.",
                    thread_name(machine, last),
                    order.size() == 1 ? "go first and carry on alone"
                                      : "follow straight after " +
                                            in_turn(machine, order.first(order.size() - 1)),
                    place_text(machine, stuck)),
        stuck, trail.schedule);
}

/// The nodes from which the thread's own steps, making no progress, can go on for ever.
std::vector<bool> spinning_nodes(const Behaviour& repair, ThreadId thread) {
    std::vector<bool> spins(repair.size(), true);
    const auto spins_on = [&](const Edge& edge) {
        return is_step_of(edge, thread) && !edge.progress && spins[edge.to];
    };
    // Most edges lead to later nodes, so a few sweeps from the last settle all.
    for (bool has_changed = true; std::exchange(has_changed, false);) {
        for (auto node = static_cast<Node>(repair.size()); node-- > 0;) {
            if (!spins[node] || std::ranges::any_of(repair.edges(node), spins_on)) continue;
            spins[node] = false;
            has_changed = true;
        }
    }
    return spins;
}

/// Takes the thread's own steps among those nodes, until it has been round once or cannot go on.
void run_on(const Behaviour& repair, ThreadId thread, std::vector<bool> among,
            Behaviour::Trail& trail) {
    const std::vector<bool> allowed = among;
    while (among[trail.end]) {
        among[trail.end] = false;
        const std::span<const Edge> edges = repair.edges(trail.end);
        const auto next = std::ranges::find_if(edges, [&](const Edge& edge) {
            return is_step_of(edge, thread) && !edge.progress && allowed[edge.to];
        });
        if (next == edges.end()) return;
        Behaviour::append(*next, trail.schedule);
        trail.end = next->to;
    }
}

}  // namespace

std::string in_turn(const vm::Machine& machine, std::span<const ThreadId> threads) {
    std::string text;
    for (const ThreadId thread : threads)
        text += (text.empty() ? "" : ", then ") + thread_name(machine, thread);
    return text;
}

void check_any_order(const Behaviour& repair, vm::ThreadSet threads, vm::ThreadSet held_back) {
    const std::size_t longest = threads.size() <= kThreadsInFullOrders ? kThreadsInFullOrders : 2;
    std::vector<std::vector<ThreadId>> orders{{}};
    for (std::size_t i = 0; i < orders.size() && orders[i].size() < longest; ++i) {
        for (const ThreadId thread : threads) {
            std::vector<ThreadId> order = orders[i];
            if (std::ranges::count(order, thread) > 0) continue;
            order.push_back(thread);
            check_order(repair, threads | held_back, order);
            if (repair.machine().program().thread(thread).code.can_finish())
                orders.push_back(std::move(order));
        }
    }
}

void check_no_busy_waiting(const Behaviour& repair, vm::ThreadSet threads) {
    for (const ThreadId thread : threads) {
        const std::vector<bool> spins = spinning_nodes(repair, thread);
        if (!std::ranges::contains(spins, true)) continue;
        Behaviour::Trail trail = repair.search([&](Node node) { return bool{spins[node]}; });
        run_on(repair, thread, spins, trail);
        const lang::Span loop = statement_at(repair, trail.end, thread);
        throw RuleBroken(
            fmt::format("{} can go round and round through {}, keeping a processor busy. It should "
                        "sleep until it can go on.",
                        thread_name(repair.machine(), thread), place_text(repair.machine(), loop)),
            loop, trail.schedule);
    }
}

void check_no_lock(const Behaviour& repair, vm::ThreadSet threads) {
    for (const ThreadId thread : threads) {
        std::vector<std::vector<Node>> sources(repair.size());
        std::vector<bool> is_stuck(repair.size(), true);
        std::vector<Node> free;
        const auto set_free = [&](Node node) {
            if (is_stuck[node]) free.push_back(node);
            is_stuck[node] = false;
        };
        for (const Edge& edge : repair.edges()) {
            if (is_step_of(edge, thread))
                edge.progress ? set_free(edge.from) : sources[edge.to].push_back(edge.from);
        }
        for (Node node = 0; node < repair.size(); ++node) {
            if (repair.view(node).finished(thread)) set_free(node);
        }
        for (std::size_t i = 0; i < free.size(); ++i)
            std::ranges::for_each(sources[free[i]], set_free);
        if (free.size() == repair.size()) continue;
        Behaviour::Trail trail = repair.search([&](Node node) { return bool{is_stuck[node]}; });
        run_on(repair, thread, is_stuck, trail);
        const lang::Span stuck = statement_at(repair, trail.end, thread);
        throw RuleBroken(
            fmt::format("If the other threads stop at the wrong moment, {} never gets past {}. "
                        "That is a lock, whatever it is made of.",
                        thread_name(repair.machine(), thread), place_text(repair.machine(), stuck)),
            stuck, trail.schedule);
    }
}

}  // namespace interleave::game
