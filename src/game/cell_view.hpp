#pragma once

#include <string>

#include "vm/view.hpp"

namespace interleave::game {

/// Threads that stand in some relation to an object: "held by", "queue".
struct ThreadRow {
    std::string label;
    std::vector<ThreadId> threads;
};

/// A variable's element or an object, as it is shown.
struct CellView {
    /// "3", "free", "2 of 3".
    std::string value;
    /// Rows with nobody in them are kept, so that a picture of them keeps its shape.
    std::vector<ThreadRow> rows;
};

[[nodiscard]] CellView view_cell(const vm::View& view, vm::Cell cell);
/// "weak semaphore", "Hoare monitor", "volatile int".
[[nodiscard]] std::string type_label(const lang::Variable& variable);

}  // namespace interleave::game
