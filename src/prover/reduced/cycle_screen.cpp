#include "prover/reduced/cycle_screen.hpp"

#include <span>

namespace interleave::prover {

void CycleScreen::drop() {
    keeps_ = Keeps::Nothing;
    drop_edges();
}

void CycleScreen::drop_edges() {
    has_edges_ = false;
    std::vector<std::uint32_t>().swap(edges_);
    std::vector<std::uint32_t>().swap(first_edges_);
}

/// Takes away nodes that nothing leads to, until none is left or a cycle holds them.
bool CycleScreen::has_cycle(bool may_progress) const {
    const auto counts = [&](std::uint32_t edge) { return may_progress || (edge & 1U) == 0; };
    std::vector<std::uint32_t> arrivals(first_edges_.size() - 1);
    for (const std::uint32_t edge : edges_) arrivals[edge >> 1U] += counts(edge) ? 1 : 0;
    std::vector<Node> taken;
    taken.reserve(arrivals.size());
    for (Node node = 0; node < arrivals.size(); ++node) {
        if (arrivals[node] == 0) taken.push_back(node);
    }
    for (std::size_t i = 0; i < taken.size(); ++i) {
        for (const std::uint32_t edge :
             std::span(edges_).first(first_edges_[taken[i] + 1]).subspan(first_edges_[taken[i]])) {
            if (counts(edge) && --arrivals[edge >> 1U] == 0) taken.push_back(edge >> 1U);
        }
    }
    return taken.size() < arrivals.size();
}

vm::FindingSet CycleScreen::possible_kinds() const {
    using enum vm::FindingKind;
    if (keeps_ == Keeps::Nothing || needed_edges()) return {Livelock, Starvation};
    vm::FindingSet kinds;
    if (goes_back_ && has_cycle(true)) kinds.add(Starvation);
    if (has_standstill_ || (!kinds.empty() && has_cycle(false))) kinds.add(Livelock);
    return kinds;
}

}  // namespace interleave::prover
