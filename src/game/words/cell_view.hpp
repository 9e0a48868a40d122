#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <cstdint>
#include "vm/view.hpp"

namespace interleave::game {

/// Threads that stand in some relation to an object: "held by", "queue".
struct ThreadRow {
    std::string label;
    std::vector<ThreadId> threads;
    /// They have it, and are not in line for it.
    bool holds = false;
};

/// A variable's element or an object, as it is shown.
struct CellView {
    /// What it is drawn as.
    enum class Figure : std::uint8_t { Value, Lock, Permits, Bench, Gate, Shelf };

    Figure figure = Figure::Value;
    /// "3", "free", "2 of 3"; empty for an object that has none.
    std::string value;
    /// Rows with nobody in them are kept, so that a picture of them keeps its shape.
    std::vector<ThreadRow> rows;
    /// An object as a number: its permits, holders, sleepers or items.
    Word count = 0;
    /// Of a gate: threads can pass.
    bool is_open = false;
    /// On a shelf, oldest first.
    std::vector<Word> items{};
    /// The value says nothing that the rows do not, as that a lock with an owner is held.
    bool is_implied = false;
};

[[nodiscard]] CellView view_cell(const vm::View& view, vm::Cell cell);
/// A number, a pointer or an object in a block. An object's address is that of the word after its
/// settings.
[[nodiscard]] CellView view_value(const vm::View& view, vm::Address address,
                                  const lang::DataType& type);
/// "weak semaphore", "Hoare monitor", "volatile int".
[[nodiscard]] std::string type_label(const lang::Variable& variable);

// For drawing up a CellView.
[[nodiscard]] std::vector<ThreadId> in_order(vm::ThreadSet threads);
/// Threads that stand at an object with no queue of its own, and cannot pass.
[[nodiscard]] std::vector<ThreadId> held_up_at(const vm::View& view, vm::Address address);
[[nodiscard]] CellView shelf_of(std::span<const Word> items, ThreadRow row);

}  // namespace interleave::game
