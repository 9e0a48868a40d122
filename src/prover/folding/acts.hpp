#pragma once

#include <cstdint>
#include <vector>

#include "vm/view.hpp"

namespace interleave::prover {

/// Something that a stride did that bears on which accesses come before which; see HandOvers.
struct Act {
    enum class Kind : std::uint8_t {
        /// Of the bytes, of the word at the address, that `detail` has a bit for.
        Read,
        Write,
        /// It unlocks or posts to the object, or arrives at it.
        Give,
        /// It comes after all the object's Gives but the last `detail`.
        Take,
        /// Of the thread in `detail`.
        Spawn,
        Join,
        /// Of the block at the address.
        Make,
        End,
    };

    Kind kind{};
    ThreadId thread{};
    std::uint8_t detail = 0;
    vm::Address address = 0;
    /// Of an access: where Sharing keeps its notes.
    vm::Address key = 0;

    [[nodiscard]] bool is_access() const { return kind <= Kind::Write; }
};

using Acts = std::vector<Act>;

/// Adds all that a step does but its accesses.
class ActWatch {
public:
    /// Make it before the step.
    ActWatch(const vm::View& view, ThreadId thread);

    void add_acts(const vm::EventLog& log, Acts& acts) const;

private:
    const lang::Op* op_;
    ThreadId thread_;
    lang::Type type_ = lang::Type::Void;
    vm::Address object_ = 0;
    /// The permits or values that it holds.
    Word stock_ = 1;
};

}  // namespace interleave::prover
