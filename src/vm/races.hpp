#pragma once

#include <cstdint>

#include "lang/program/program.hpp"

namespace interleave::vm {

/// The part that an op could take in a data race.
enum class Hazard : std::uint8_t { None, Reads, Writes };

[[nodiscard]] inline Hazard hazard_of(const lang::Program& program, const lang::Op& op) {
    using lang::OpCode;
    switch (op.code) {
        case OpCode::Load: return Hazard::Reads;
        case OpCode::Store: return Hazard::Writes;
        case OpCode::Service: return op.drains ? Hazard::Writes : Hazard::Reads;
        case OpCode::Initialise:
            return program.strictness.has_posix_objects ? Hazard::Writes : Hazard::None;
        // A level's own atomic instructions have always been allowed beside plain accesses.
        default:
            return is_atomic_update(op.code) && op.order != lang::Order::Plain ? Hazard::Writes
                                                                               : Hazard::None;
    }
}

}  // namespace interleave::vm
