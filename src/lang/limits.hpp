#pragma once

#include <cstddef>

/// Past these, a program is refused. docs/language.md lists them.
namespace interleave::lang::limits {

constexpr std::size_t kCodeBytes = std::size_t{1} << 20U;
constexpr std::size_t kTokens = 500'000;
constexpr int kNesting = 200;
constexpr int kExpandedNesting = 600;
constexpr std::size_t kThreads = 32;
constexpr std::size_t kSections = 32;
constexpr std::size_t kRegisters = 64;
constexpr std::size_t kArrayLength = 4096;
constexpr std::size_t kChannelCapacity = 256;
constexpr std::size_t kQueueCapacity = 64;
constexpr std::size_t kSharedCells = 16'384;
constexpr std::size_t kLocalCells = 8192;
constexpr std::size_t kMicroOps = 200'000;

constexpr std::size_t kBlockBytes = std::size_t{16} << 20U;
/// All addressed memory together, with the calls in progress.
constexpr std::size_t kMemoryBytes = std::size_t{32} << 20U;
constexpr std::size_t kRecursion = 10'000;
constexpr std::size_t kOutputBytes = std::size_t{256} << 10U;
constexpr std::size_t kArguments = 64;
/// `rand() % n` may give any of its values up to this n, and beyond it only a few.
constexpr std::size_t kPicks = 10;

}  // namespace interleave::lang::limits
