#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

/// The memory models that there are.
namespace interleave::vm {

class MemoryRules;

/// Strongest first: each allows all that those before it do.
enum class MemoryModel : std::uint8_t { Sc, Tso, Pso };
constexpr std::size_t kMemoryModelCount = 3;

[[nodiscard]] const MemoryRules& rules_of(MemoryModel model);
/// As files and the command line spell them, by MemoryModel.
[[nodiscard]] std::span<const std::string_view> memory_model_names();

}  // namespace interleave::vm
