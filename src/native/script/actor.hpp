#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <stop_token>
#include <thread>
#include <utility>

#include "native/interpret/interpreter.hpp"

namespace interleave::native {

/// An OS thread that takes one step each time it is told to.
class Actor final : sync::SleepObserver {
public:
    Actor(World& world, const Plan& plan, ThreadId self, const std::stop_token& curtain)
        : interpreter(world, plan, self, world.machine().program().thread(self).code,
                      Role::Scripted) {
        interpreter.restart(curtain);
        if (!plan.declared.contains(self)) interpreter.stand_by();
        thread_ = std::jthread([this, curtain] {
            while (cue_.acquire(curtain)) {
                sync::observe_sleeps(this);
                flow = interpreter.step();
                if (flow == Flow::Next && interpreter.finished()) interpreter.conclude();
                sync::observe_sleeps(nullptr);
                stepping_.store(false, std::memory_order_release);
            }
        });
    }

    void begin_step(Direction direction) {
        time_out = {};
        direction.time_out = time_out.get_token();
        interpreter.direction = std::move(direction);
        stepping_.store(true, std::memory_order_relaxed);
        cue_.release();
    }
    [[nodiscard]] bool stepping() const { return stepping_.load(std::memory_order_acquire); }
    [[nodiscard]] bool blocked() {
        const std::scoped_lock guard(lock_);
        return sleep_ && sleep_->still_blocked();
    }
    [[nodiscard]] std::thread::id id() const { return thread_.get_id(); }

    // The director's to touch while it is not stepping.
    Interpreter interpreter;
    Flow flow = Flow::Next;
    std::stop_source time_out;

private:
    void falling_asleep(const sync::Sleep& sleep) override {
        const std::scoped_lock guard(lock_);
        sleep_ = sleep;
    }
    void woke() override {
        const std::scoped_lock guard(lock_);
        sleep_.reset();
    }

    sync::Semaphore cue_;
    std::atomic<bool> stepping_{false};
    sync::Spinlock lock_;
    std::optional<sync::Sleep> sleep_;
    std::jthread thread_;
};

}  // namespace interleave::native
