#pragma once

#include <cstddef>
#include <cstdint>

#include "vm/memory/contents.hpp"
#include "vm/models/memory_model.hpp"

namespace interleave::vm {

/// TSO and PSO. A store waits in its thread's buffer, where only that thread sees it, until a Flush
/// takes it to memory. A thread's words are a count, then (address, value) pairs, oldest first.
class StoreBuffers final : public MemoryRules {
public:
    enum class Leaving : std::uint8_t { InOrder, InOrderForEachCell };

    constexpr StoreBuffers(const ModelWords& words, Leaving leaving)
        : MemoryRules(words, true), leaving_(leaving) {}

    [[nodiscard]] std::uint32_t state_words(const lang::Program& program,
                                            ThreadId thread) const override;

    void load(Stepper& step, Address cell) const override;
    void store(Stepper& step, Address cell) const override;
    void update(Stepper& step, Address cell) const override;
    void fence(Stepper& step) const override;

    [[nodiscard]] Word seen_by(const View& view, ThreadId thread, Address cell) const override;
    [[nodiscard]] Obstacle obstacle(const View& view, ThreadId thread) const override;

    void add_moves(const View& view, Choices& into) const override;
    void make_move(Stepper& step, Move move) const override;

    [[nodiscard]] bool would_delay(const View& view, ThreadId thread, Address cell) const override;
    [[nodiscard]] std::size_t pending_count(const View& view, ThreadId thread) const override;
    [[nodiscard]] PendingStore pending(const View& view, ThreadId thread,
                                       std::size_t entry) const override;

private:
    /// Of a located cell.
    [[nodiscard]] Contents contents_seen_by(const View& view, ThreadId thread, Address cell) const;
    /// Keeps later stores from passing those that wait now.
    void fence_newest(Stepper& step) const;
    void add_flushes(const View& view, ThreadId thread, Choices& into) const;

    Leaving leaving_;
};

}  // namespace interleave::vm
