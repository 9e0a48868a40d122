#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "lang/program/program.hpp"
#include "vm/options.hpp"
#include "vm/state.hpp"

namespace interleave::vm {

/// A store buffer has room for all that its thread can store between two drains, up to this.
constexpr std::uint32_t kLargestStoreBuffer = 64;
/// Its size where a loop stores with no drain, so that no bound can be read off the code.
constexpr std::uint32_t kLoopingStoreBuffer = 16;
constexpr std::uint32_t kQueueCapacity = 64;
constexpr std::uint32_t kTransactionEntries = 64;

/// The words that each thread's block starts with.
enum class Field : std::uint8_t {
    Pc,
    /// Zero when awake; else the key of the wait queue.
    SleepsOn,
    /// Place in that queue from 0, if the queue has an order.
    Rank,
    Flags,
    Count,
};

namespace flag {
constexpr Word kInterruptsOff = 1;
/// Has taken a step. Kept only under priorities, where a thread arrives with its first.
constexpr Word kArrived = 2;
/// The rest of the word holds the marks of a thread that remembers them.
constexpr int kMarksShift = 2;
}  // namespace flag

struct ThreadLayout {
    const lang::Routine* code = nullptr;
    Address base = 0;
    Address frame = 0;
    /// A count, then (address, value) pairs, oldest first. Only under TSO and PSO.
    Address buffer = 0;
    std::uint32_t buffer_entries = 0;
    /// A count, then the transaction's entries.
    Address log = 0;
    std::uint32_t log_entries = 0;
    /// Of a handler: the tag of the thread under it, then how often it has fired.
    Address handler = 0;
    Address end = 0;
};

struct VariableLayout {
    Address base = 0;
    /// Words per element.
    std::uint32_t stride = 1;
};

/// One element of a variable.
struct Cell {
    VariableId variable{};
    std::uint32_t element = 0;

    bool operator==(const Cell&) const = default;
};

/// Where things are in a State: shared variables and objects first, then a block per thread.
class Layout {
public:
    Layout(const lang::Program& program, const Options& options);

    [[nodiscard]] std::size_t size() const { return threads_[thread_count_ - 1].end; }
    [[nodiscard]] Address shared_size() const { return threads_.front().base; }
    /// `final` and `main` run on a copy of the state, with a thread block each.
    [[nodiscard]] std::size_t size_with_extras() const { return threads_.back().end; }
    [[nodiscard]] ThreadId final_thread() const { return id_at<ThreadId>(thread_count_); }
    [[nodiscard]] ThreadId set_up_thread() const { return id_at<ThreadId>(threads_.size() - 1); }
    [[nodiscard]] bool runs_alone(ThreadId thread) const {
        return index_of(thread) >= thread_count_;
    }
    /// Under cooperative scheduling: the tag of the thread that has the processor.
    [[nodiscard]] Address running() const { return running_; }

    [[nodiscard]] const ThreadLayout& thread(ThreadId id) const { return threads_[index_of(id)]; }
    [[nodiscard]] const VariableLayout& variable(VariableId id) const {
        return variables_[index_of(id)];
    }
    [[nodiscard]] Address address(Cell cell) const {
        return variable(cell.variable).base + cell.element * variable(cell.variable).stride;
    }
    /// `address` must be within a variable.
    [[nodiscard]] Cell cell_at(Address address) const;

private:
    std::vector<VariableLayout> variables_;
    std::vector<ThreadLayout> threads_;
    std::size_t thread_count_;
    Address running_ = 0;
};

}  // namespace interleave::vm
