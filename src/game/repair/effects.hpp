#pragma once

#include <set>
#include <stop_token>
#include <string>
#include <utility>
#include <vector>

#include "game/repair/shadow.hpp"

namespace interleave::game {

/// The work of an original, judged by what a repair's threads do, however they are written.
/// Immutable once built.
class Effects {
public:
    /// The original must not be dynamic, and must outlive this.
    Effects(const vm::Machine& original, const std::set<std::string>& work, std::vector<int> locked,
            const std::stop_token& stop);

    /// In every run, each thread does what its original would have done with the values that it
    /// saw. Throws RuleBroken.
    void check_each_run(const Behaviour& repair) const;
    /// Whatever each thread could do, it still can. Throws RuleBroken.
    void check_nothing_is_lost(const Behaviour& repair) const;

private:
    [[nodiscard]] std::vector<Strand> strands_of(ThreadId thread) const;

    const vm::Machine& original_;
    std::vector<int> locked_;
    std::set<VariableId> work_;
    /// The work, and what locked lines read.
    std::set<VariableId> known_;
    /// One of each thread's deeds for each thing that it ever does.
    std::vector<Deed> done_;
};

}  // namespace interleave::game
