#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "vm/facilities/memory.hpp"
#include "vm/turns/obstacle.hpp"

namespace interleave::vm {

/// Sequential consistency: every access goes straight to the one memory.
class Sequential final : public MemoryRules {
public:
    constexpr explicit Sequential(const ModelWords& words) : MemoryRules(words, false) {}

    [[nodiscard]] std::uint32_t state_words(const lang::Program&, ThreadId) const override {
        return 0;
    }

    void load(Stepper& step, Address cell) const override {
        if (!is_located(cell)) return memory::finish_load(step, cell, step[cell]);
        memory::finish_load(step, cell, extract(step.word_under(cell), cell));
    }
    void store(Stepper& step, Address cell) const override {
        memory::write(step, cell, step.argument(step.current().a));
        step.done();
    }
    void update(Stepper& step, Address cell) const override { memory::update(step, cell); }
    void fence(Stepper& step) const override { step.done(); }

    [[nodiscard]] Word seen_by(const View& view, ThreadId, Address cell) const override {
        return view[cell];
    }
    [[nodiscard]] Obstacle obstacle(const View&, ThreadId) const override { return {}; }

    void add_moves(const View&, Choices&) const override {}
    void make_move(Stepper&, Move) const override { std::unreachable(); }

    [[nodiscard]] bool would_delay(const View&, ThreadId, Address) const override { return false; }
    [[nodiscard]] std::size_t pending_count(const View&, ThreadId) const override { return 0; }
    [[nodiscard]] PendingStore pending(const View&, ThreadId, std::size_t) const override {
        std::unreachable();
    }
};

}  // namespace interleave::vm
