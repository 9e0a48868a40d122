#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "lang/ids.hpp"
#include "vm/memory/address.hpp"
#include "vm/models/table.hpp"
#include "vm/move.hpp"

namespace interleave::lang {
struct Program;
}  // namespace interleave::lang

namespace interleave::vm {

struct Choices;
struct Obstacle;
class Stepper;
class View;

/// How a memory model is spoken of.
struct ModelWords {
    /// "tso", in files and on the command line.
    std::string_view name;
    /// "TSO".
    std::string_view label;
    /// It follows "explained by".
    std::string_view phrase;
    /// What it allows and the model before it does not, in Markdown. It follows "the machine".
    std::string_view liberty{};
    /// What a processor does that never takes that liberty. It follows "this CPU".
    std::string_view restraint{};
};

/// A store that has been made, and that other threads cannot see yet.
struct PendingStore {
    Address address;
    Word value;
};

/// A memory model: what loads, stores and fences mean. It holds nothing of a run, which is all in
/// the State.
class MemoryRules {
public:
    [[nodiscard]] constexpr const ModelWords& words() const { return words_; }
    /// Whether another thread can still see the old value after a store. If not, the model has no
    /// pending stores, moves or obstacles, and the hot paths do not ask for them.
    [[nodiscard]] bool delays_stores() const { return delays_stores_; }

    /// How many words of the State it keeps for a thread, at ThreadLayout::model. They start as
    /// zero, and `exit` clears them. `main` and `final` are numbered after the program's threads.
    [[nodiscard]] virtual std::uint32_t state_words(const lang::Program& program,
                                                    ThreadId thread) const = 0;

    /// Each runs the stepping thread's op.
    virtual void load(Stepper& step, Address cell) const = 0;
    virtual void store(Stepper& step, Address cell) const = 0;
    /// test_and_set and its relatives.
    virtual void update(Stepper& step, Address cell) const = 0;
    virtual void fence(Stepper& step) const = 0;

    /// The newest value that the thread can see; sign-extended, as View gives it.
    [[nodiscard]] virtual Word seen_by(const View& view, ThreadId thread, Address cell) const = 0;
    /// What keeps the thread's next op from running, as far as memory goes.
    [[nodiscard]] virtual Obstacle obstacle(const View& view, ThreadId thread) const = 0;

    /// The moves that are memory's and no thread's, and any bound of its own that has been met.
    virtual void add_moves(const View& view, Choices& into) const = 0;
    /// Makes one of those.
    virtual void make_move(Stepper& step, Move move) const = 0;

    /// Whether the thread's next op, a store to the cell, would be left pending.
    [[nodiscard]] virtual bool would_delay(const View& view, ThreadId thread,
                                           Address cell) const = 0;
    [[nodiscard]] virtual std::size_t pending_count(const View& view, ThreadId thread) const = 0;
    /// Entry 0 is the oldest.
    [[nodiscard]] virtual PendingStore pending(const View& view, ThreadId thread,
                                               std::size_t entry) const = 0;

protected:
    constexpr MemoryRules(const ModelWords& words, bool delays_stores)
        : words_(words), delays_stores_(delays_stores) {}
    ~MemoryRules() = default;

private:
    ModelWords words_;
    bool delays_stores_;
};

}  // namespace interleave::vm
