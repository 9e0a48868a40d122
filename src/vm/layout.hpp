#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lang/limits.hpp"
#include "lang/program/program.hpp"
#include "vm/options.hpp"
#include "vm/state.hpp"

namespace interleave::vm {

constexpr std::uint32_t kQueueCapacity = lang::limits::kQueueCapacity;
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
/// Room for a thread that has not been created, or has been joined.
constexpr Word kVacant = 4;
/// Its `pthread_t` has been given out, and it is about to start.
constexpr Word kReserved = 8;
constexpr Word kDetached = 16;
}  // namespace flag

/// What the word before an object may hold, in a program that has settings.
namespace setting {
constexpr Word kDestroyed = -1;
constexpr Word kRecursive = 1;
constexpr Word kErrorChecking = 2;
/// Of an object that zeros alone do not make.
constexpr Word kInitialised = 3;

/// Whether such a mutex gives a code where a plain one would fail.
[[nodiscard]] constexpr bool checks_owner(Word settings) {
    return settings == kRecursive || settings == kErrorChecking;
}
[[nodiscard]] inline bool needs_initialising(const lang::Program& program, lang::Type type) {
    return program.strictness.has_posix_objects &&
           (type == lang::Type::Semaphore || type == lang::Type::Spinlock ||
            type == lang::Type::Barrier);
}
/// What Initialise leaves, given its number.
[[nodiscard]] inline Word initial(const lang::Program& program, lang::Type type, Word number) {
    if (needs_initialising(program, type) && !has(type, lang::TypeTrait::Sized))
        return kInitialised;
    return start_offset(type) == 0 ? number : 0;
}
}  // namespace setting

/// The words that each thread has where threads come and go.
enum class Life : std::uint8_t {
    /// What it returned, until it is joined.
    Result,
    /// That of its `pthread_t`.
    Serial,
    /// How many locks it holds, up to kMostHolds. Above that is its *era*: how many earlier threads
    /// of its slot ended holding one.
    Holds,
    /// The tag of the thread that it stands in for, if any.
    Patron,
    Count,
};
constexpr Word kMostHolds = 0xFF;

struct ThreadLayout {
    const lang::Routine* code = nullptr;
    Address base = 0;
    Address frame = 0;
    /// What the memory model keeps for it. The frame ends here.
    Address model = 0;
    std::uint32_t model_words = 0;
    /// A count, then the transaction's entries.
    Address log = 0;
    std::uint32_t log_entries = 0;
    /// Of a handler: the tag of the thread under it, then how often it has fired.
    Address handler = 0;
    /// See Life.
    Address life = 0;
    Address end = 0;
};

struct VariableLayout {
    /// The address of element 0.
    Address base = 0;
    /// Words for each element; or bytes, if the variable lives in a block.
    std::uint32_t stride = 1;
    /// Where its words begin in the State, with any settings. One in a block has none.
    Address first = 0;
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

    /// Of the fixed part, which the blocks and their table follow.
    [[nodiscard]] std::size_t size() const { return threads_[thread_count_ - 1].end; }
    [[nodiscard]] bool has_lives() const { return lives_ != 0; }
    /// `final` and `main` have none, as other code may come by their tags when their words are
    /// gone.
    [[nodiscard]] bool has_life(ThreadId thread) const { return index_of(thread) < lives_; }
    [[nodiscard]] Address shared_size() const { return threads_.front().base; }
    /// While `final` or `main` runs, the fixed part has a thread block for each of them too.
    [[nodiscard]] std::size_t size_with_extras() const { return threads_.back().end; }
    [[nodiscard]] ThreadId final_thread() const { return id_at<ThreadId>(thread_count_); }
    [[nodiscard]] ThreadId set_up_thread() const { return id_at<ThreadId>(threads_.size() - 1); }
    [[nodiscard]] std::size_t all_threads() const { return threads_.size(); }
    [[nodiscard]] bool runs_alone(ThreadId thread) const {
        return index_of(thread) >= thread_count_;
    }
    /// Under cooperative scheduling: the tag of the thread that has the processor.
    [[nodiscard]] Address running() const { return running_; }
    /// Only in a program that can exit.
    [[nodiscard]] Address exit_code() const { return exit_code_; }
    /// Whether any created thread has ended. Only where that can matter; see left_by_main.
    [[nodiscard]] std::optional<Address> any_ended() const { return any_ended_; }

    [[nodiscard]] const ThreadLayout& thread(ThreadId id) const { return threads_[index_of(id)]; }
    [[nodiscard]] const VariableLayout& variable(VariableId id) const {
        return variables_[index_of(id)];
    }
    [[nodiscard]] Address address(Cell cell) const {
        const VariableLayout& found = variable(cell.variable);
        const std::uint32_t skipped = cell.element * found.stride;
        if (!is_located(found.base)) return found.base + skipped;
        return address_in(block_under(found.base), offset_in_block(found.base) + skipped,
                          size_at(found.base));
    }
    /// Empty if it is not within an element of a variable.
    [[nodiscard]] std::optional<Cell> find_cell(Address address) const;
    /// `address` must be within a variable.
    [[nodiscard]] Cell cell_at(Address address) const { return *find_cell(address); }

private:
    std::vector<VariableLayout> variables_;
    std::vector<ThreadLayout> threads_;
    std::size_t thread_count_;
    /// By site: the variable whose elements are there.
    std::vector<std::optional<VariableId>> residents_;
    Address running_ = 0;
    Address exit_code_ = 0;
    std::optional<Address> any_ended_;
    std::size_t lives_ = 0;
};

}  // namespace interleave::vm
