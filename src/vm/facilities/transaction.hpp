#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "vm/stepper.hpp"

/// Optimistic transactions. A thread logs what it read and what it means to write. Each read and
/// the commit check that all it has read is unchanged; if not, it rolls back and starts again. So
/// even a doomed transaction never sees values that did not exist together.
namespace interleave::vm::transaction {

struct Entry {
    Address address = 0;
    std::optional<Word> read;
    std::optional<Word> written;
};

/// Address, flags, value read, value written.
constexpr std::uint32_t kEntryWords = 4;

[[nodiscard]] std::vector<Entry> entries(const View& view, ThreadId thread);

void begin(Stepper& step);
void load(Stepper& step, Address cell);
void store(Stepper& step, Address cell);
void commit(Stepper& step);

}  // namespace interleave::vm::transaction
