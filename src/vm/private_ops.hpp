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
    bool overflowed = false;
};

/// The first of its two operands and its index that is unwritten; else zero.
[[nodiscard]] inline Word unwritten_input(const lang::Op& op, const Word* frame) {
    for (const lang::Operand* input : {&op.target.index, &op.b, &op.a}) {
        if (const Word value = input->read(frame); lang::is_unwritten(value)) return value;
    }
    return 0;
}

/// What is calculated from an unwritten word is unwritten. To decide anything by one is an error.
[[nodiscard]] inline PrivateResult run_on_unwritten(const lang::Op& op, Word* frame) {
    const Word a = op.a.read(frame);
    const Word b = op.b.read(frame);
    const bool divides =
        (op.operation == lang::Operator::Divide || op.operation == lang::Operator::Remainder) &&
        is_integer(op.a.scalar) && (b == 0 || lang::is_unwritten(b));
    if (op.code == lang::OpCode::Branch || op.code == lang::OpCode::Index || divides)
        return {op.next, Cause::Unwritten};
    const bool copies = op.code == lang::OpCode::Compute && op.operation == lang::Operator::None;
    const bool clears =
        (op.operation == lang::Operator::BitAnd || op.operation == lang::Operator::Multiply) &&
        is_integer(op.a.scalar) && (a == 0 || b == 0);
    frame[op.result.value] =
        copies ? a : (clears ? 0 : lang::spoilt_by(unwritten_input(op, frame)));
    return {op.next};
}

/// Whether a C library op would decide something by an unwritten operand, and not just pass it on.
[[nodiscard]] inline bool needs_written(const lang::Op& op, const Word* frame) {
    return lang::is_unwritten(op.a.read(frame)) && op.code != lang::OpCode::Return &&
           op.code != lang::OpCode::Finish && op.code != lang::OpCode::Expose;
}

/// Runs an op that touches only the thread's frame. Shared with real threads.
[[nodiscard]] inline PrivateResult run_private(const lang::Op& op, Word* frame) {
    using lang::OpCode;
    switch (op.code) {
        case OpCode::Compute:
        case OpCode::Branch: {
            const Word a = op.a.read(frame);
            const Word b = op.b.read(frame);
            if (lang::is_unwritten(a) || lang::is_unwritten(b)) [[unlikely]]
                return run_on_unwritten(op, frame);
            const auto value = apply(op.operation, a, b, op.a.scalar);
            if (!value) return {op.next, Cause::DivisionByZero};
            if (op.code == OpCode::Branch) return {*value != 0 ? op.next : op.alternative};
            const bool overflowed =
                op.must_not_overflow && overflows(op.operation, a, b, op.a.scalar);
            if (overflowed && (op.operation == lang::Operator::Divide ||
                               op.operation == lang::Operator::Remainder))
                return {op.next, Cause::DivisionOverflow};
            frame[op.result.value] = *value;
            return {op.next, Cause::None, overflowed};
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
            if (unwritten_input(op, frame) != 0) return run_on_unwritten(op, frame);
            frame[op.result.value] = converted(op.a.read(frame), op.a.scalar, op.scalar);
            break;
        case OpCode::Index: {
            if (unwritten_input(op, frame) != 0) return run_on_unwritten(op, frame);
            const Word index = op.target.index.read(frame);
            if (op.extent != 0 && static_cast<std::uint64_t>(index) >= op.extent)
                return {op.next, Cause::IndexOutOfRange};
            frame[op.result.value] = lang::advanced(op.a.read(frame), index, op.b.read(frame));
            break;
        }
        case OpCode::Math:
            if (unwritten_input(op, frame) != 0) return run_on_unwritten(op, frame);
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

/// Whether the op subtracts pointers into two blocks, which gives away where they are.
[[nodiscard]] inline bool measures_between_blocks(const lang::Op& op, const Word* frame) {
    return op.a.scalar == lang::Scalar::Pointer && op.operation == lang::Operator::Subtract &&
           lang::block_of(op.a.read(frame)) != lang::block_of(op.b.read(frame));
}

/// A pointer as a number.
[[nodiscard]] inline Word exposed(Word pointer, lang::Scalar scalar) {
    return lang::is_unwritten(pointer) && size_of(scalar) < 8 ? lang::spoilt_by(pointer)
                                                              : as_scalar(pointer, scalar);
}

/// What an atomic update leaves in a cell that held `old`.
[[nodiscard]] inline Word updated_value(const lang::Op& op, const Word* frame, Word old) {
    switch (op.code) {
        case lang::OpCode::TestAndSet: return 1;
        case lang::OpCode::Exchange: return op.a.read(frame);
        case lang::OpCode::CompareAndSwap: return old == op.a.read(frame) ? op.b.read(frame) : old;
        default: {
            if (lang::is_unwritten(old)) return lang::spoilt_by(old);
            if (const Word input = unwritten_input(op, frame); input != 0)
                return lang::spoilt_by(input);
            const lang::Scalar wide = std::max(op.a.scalar, lang::Scalar::Int);
            const Word result =
                apply(op.operation, converted(old, op.scalar, wide), op.a.read(frame), wide)
                    .value_or(0);
            return converted(result, wide, op.scalar);
        }
    }
}

}  // namespace interleave::vm
