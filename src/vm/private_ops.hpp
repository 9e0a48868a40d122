#pragma once

#include <algorithm>
#include <cstdint>

#include "lang/program/pointer.hpp"
#include "lang/program/services.hpp"
#include "vm/finding.hpp"

namespace interleave::vm {

struct PrivateResult {
    lang::Pc next;
    Cause cause = Cause::None;
};

/// Runs an op that touches only the thread's frame. Shared with real threads.
[[nodiscard]] inline PrivateResult run_private(const lang::Op& op, Word* frame) {
    using lang::OpCode;
    switch (op.code) {
        case OpCode::Compute:
        case OpCode::Branch: {
            const auto value = op.calculate(frame);
            if (!value) return {op.next, Cause::DivisionByZero};
            if (op.code == OpCode::Branch) return {*value != 0 ? op.next : op.alternative};
            frame[op.result.value] = *value;
            break;
        }
        case OpCode::LocalLoad:
        case OpCode::LocalStore: {
            const auto index = static_cast<std::uint64_t>(op.target.index.read(frame));
            if (index >= op.extent) return {op.next, Cause::IndexOutOfRange};
            Word* array = frame + op.a.value;
            if (op.code == OpCode::LocalLoad) {
                frame[op.result.value] = array[index];
            } else {
                array[index] = op.b.read(frame);
            }
            break;
        }
        case OpCode::LocalFill: std::fill_n(frame + op.a.value, op.extent, op.b.read(frame)); break;
        case OpCode::Convert:
            frame[op.result.value] = converted(op.a.read(frame), op.a.scalar, op.scalar);
            break;
        case OpCode::Index: {
            const Word index = op.target.index.read(frame);
            if (op.extent != 0 && static_cast<std::uint64_t>(index) >= op.extent)
                return {op.next, Cause::IndexOutOfRange};
            frame[op.result.value] = lang::advanced(op.a.read(frame), index, op.b.read(frame));
            break;
        }
        case OpCode::Math:
            frame[op.result.value] = lang::word_of(
                lang::evaluate_math(op.extent, real_of(op.a.read(frame), lang::Scalar::Double),
                                    real_of(op.b.read(frame), lang::Scalar::Double)));
            break;
        case OpCode::Work:
            if (op.result.present()) frame[op.result.value] = 0;
            break;
        default: break;
    }
    return {op.next};
}

/// Whether another thread, being in these sections, forbids `entry`.
[[nodiscard]] inline bool conflicts(const lang::Op& entry, std::uint32_t critical,
                                    std::uint32_t reading) {
    const std::uint32_t occupied =
        critical | (entry.code == lang::OpCode::EnterCritical ? reading : 0);
    return (occupied >> entry.extent & 1U) != 0;
}

/// What an atomic update leaves in a cell that held `old`.
[[nodiscard]] inline Word updated_value(const lang::Op& op, const Word* frame, Word old) {
    switch (op.code) {
        case lang::OpCode::TestAndSet: return 1;
        case lang::OpCode::Exchange: return op.a.read(frame);
        case lang::OpCode::CompareAndSwap: return old == op.a.read(frame) ? op.b.read(frame) : old;
        default: {
            const lang::Scalar wide = std::max(op.a.scalar, lang::Scalar::Int);
            const Word result =
                apply(op.operation, converted(old, op.scalar, wide), op.a.read(frame), wide)
                    .value_or(0);
            return converted(result, wide, op.scalar);
        }
    }
}

}  // namespace interleave::vm
