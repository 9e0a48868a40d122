#include "prover/reduced/persistent_sets.hpp"

namespace interleave::prover {

std::optional<vm::ThreadSet> persistent_set(std::span<const vm::ThreadSet> rivals,
                                            vm::ThreadSet movers, vm::ThreadSet unknown) {
    std::optional<vm::ThreadSet> best;
    int most_movers = movers.size() - (unknown.empty() ? 1 : 0);
    // A set with one of these is no better than one that has been tried.
    vm::ThreadSet spent = unknown;
    for (const ThreadId seed : movers) {
        if (most_movers == 0) break;
        vm::ThreadSet set = vm::ThreadSet::of(seed);
        vm::ThreadSet followed;
        const auto may_do = [&] {
            return (set & spent).empty() && (set & movers).size() <= most_movers;
        };
        while (set != followed && may_do()) {
            const ThreadId next = (set - followed).front();
            followed.add(next);
            set = set | rivals[index_of(next)];
        }
        if (may_do()) {
            best = set;
            most_movers = (set & movers).size() - 1;
        }
        spent.add(seed);
    }
    return best;
}

}  // namespace interleave::prover
