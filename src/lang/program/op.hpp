#pragma once

#include <cstdint>

#include "lang/ids.hpp"
#include "lang/program/operators.hpp"
#include "lang/text/source.hpp"
#include "lang/vocabulary/traits.hpp"

namespace interleave::lang {

/// The position of a micro-op in its routine.
using Pc = std::uint32_t;
enum class LocalId : std::uint32_t {};
enum class StatementId : std::uint32_t {};
enum class CallId : std::uint32_t {};
constexpr auto kNoLocal = id_at<LocalId>(UINT32_MAX);
constexpr auto kNoCall = id_at<CallId>(UINT32_MAX);

struct Operand {
    enum class Kind : std::uint8_t { None, Constant, Register, Local };

    Kind kind = Kind::None;
    bool is_bool = false;
    /// The constant, or the slot in the thread's frame.
    Word value = 0;
    LocalId local = kNoLocal;

    [[nodiscard]] static Operand constant(Word value, bool is_bool = false) {
        return {Kind::Constant, is_bool, value, kNoLocal};
    }
    [[nodiscard]] bool present() const { return kind != Kind::None; }
    [[nodiscard]] bool is_constant() const { return kind == Kind::Constant; }
    [[nodiscard]] bool in_frame() const { return kind >= Kind::Register; }
    [[nodiscard]] Word read(const Word* frame) const { return in_frame() ? frame[value] : value; }
};

/// A shared variable or object, or one element of an array of them.
struct Place {
    VariableId variable{};
    Operand index;
};

/// One micro-op: at most one access to shared memory or to a synchronisation object.
struct Op {
    OpCode code = OpCode::End;
    /// For Compute and Branch.
    Operator operation = Operator::None;
    /// Runs in the same step as the op before it: inside `atomic` or `assert`.
    bool glued = false;
    /// Waits for the thread's store buffer to be empty.
    bool drains = false;
    /// Counts as useful work when telling livelock from starvation.
    bool progress = false;
    /// A load that the optimiser moved out of its loop.
    bool hoisted = false;

    Operand result;
    Operand a;
    Operand b;
    Place target;
    /// For operations on a condition: the mutex or monitor that goes with it.
    Place guard;
    /// The section entered or left; or the size of what `a` is the start of (a local array, a
    /// thread array, the locals that a transaction saves).
    std::uint32_t extent = 0;

    Pc next = 0;
    /// Where a false Branch goes, or where a transaction starts again.
    Pc alternative = 0;

    // What holds while a thread stands at this op. All other frame slots are zero, so that equal
    // situations are equal states.
    std::uint64_t live_registers = 0;
    std::uint32_t live_locals = 0;
    LocalId innermost_local = kNoLocal;
    std::uint32_t critical_sections = 0;  // One bit per section name.
    std::uint32_t reading_sections = 0;

    /// Bits by which a repair's checker follows what a thread runs; zero in any other program.
    std::uint32_t marks = 0;

    StatementId statement{};
    Span span;
};

}  // namespace interleave::lang
