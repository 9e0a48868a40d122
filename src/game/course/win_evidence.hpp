#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/json/json.hpp"
#include "io/json/json_writer.hpp"
#include "level/level.hpp"
#include "prover/check.hpp"

namespace interleave::game {

/// What shows that a challenge was won. It is kept with the progress, and handed in.
struct WinEvidence {
    /// Of the challenge as it was then.
    std::string fingerprint;
    /// One for a break or a broken judge; one per outcome for a collect. Kept as they were read:
    /// they name threads, and the level may have changed since.
    std::vector<io::Json> traces;
    bool declared_unbreakable = false;
    std::string repair;

    void add_trace(const vm::Machine& machine, const prover::Finding& run);
    /// These two read and write some members of an object that may have others.
    [[nodiscard]] static WinEvidence read(const io::Json& object);
    void write(io::JsonOut& object) const;
};

/// Changes when what it takes to win does; not with prose, comments or layout.
[[nodiscard]] std::string fingerprint_of(const level::Level& level, std::size_t challenge);

[[nodiscard]] std::string code_fingerprint(std::string_view code);

/// "break", or "break2" for a level's second. It survives other challenges being added.
[[nodiscard]] std::string challenge_key(const level::Level& level, std::size_t challenge);

}  // namespace interleave::game
