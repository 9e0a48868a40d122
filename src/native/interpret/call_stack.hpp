#pragma once

#include <cstddef>
#include <vector>

#include "lang/program/program.hpp"
#include "vm/finding.hpp"

namespace interleave::native {

/// Calls that are not expanded in place. The callee uses the thread's one frame, and the caller's
/// waits here: its locals, the registers, and then the pc of its Call.
class CallStack {
public:
    /// Saves the frame, and leaves the arguments in it.
    [[nodiscard]] vm::Cause push(const lang::Routine& code, lang::Pc call, Word* frame);
    /// Restores the caller's frame, and gives its Call.
    [[nodiscard]] const lang::Op& pop(const lang::Routine& code, Word* frame);
    void clear() {
        saved_.clear();
        depth_ = 0;
    }

    bool operator==(const CallStack&) const = default;

private:
    std::vector<Word> saved_;
    std::size_t depth_ = 0;
};

}  // namespace interleave::native
