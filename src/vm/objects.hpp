#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "vm/stepper.hpp"
#include "vm/turns/obstacle.hpp"

/// From an op code or a type to its meaning in primitives/.
namespace interleave::vm {

/// Each is null unless the op's traits call for it; see meaning.hpp.
struct Meaning {
    void (*run)(Stepper&, Address) = nullptr;
    Obstacle (*blocked)(const View&, ThreadId, Address) = nullptr;
    ThreadSet (*wakes)(const View&, Address) = nullptr;
    void (*time_out)(Stepper&, Address) = nullptr;
    Word (*observe)(const View&, Address) = nullptr;
};

extern const std::array<Meaning, lang::kOpCodeCount> kMeanings;

[[nodiscard]] inline const Meaning& meaning_of(lang::OpCode code) {
    return kMeanings[index_of(code)];
}
[[nodiscard]] std::uint32_t words_per_element(const lang::Variable& variable, std::size_t threads);

}  // namespace interleave::vm
