#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "game/play/job.hpp"
#include "native/comparison.hpp"
#include "native/follow.hpp"
#include "native/lock_lab.hpp"

namespace interleave::game {

/// A program's experiments on real threads, run off the UI thread. One runs at a time, as each
/// needs the cores to itself.
class RealThreadLab {
public:
    static constexpr native::Seconds kTrialBudget{3};
    static constexpr native::Seconds kBudgetPerLock{0.4};

    struct Trials {
        native::Tally tally;
        std::shared_ptr<const native::ModelVerdicts> verdicts;
        std::vector<native::ComparisonRow> rows;
    };

    RealThreadLab(vm::Machine machine, Waker wake);

    [[nodiscard]] const vm::Machine& machine() const { return machine_; }
    [[nodiscard]] const native::Plan& plan() const { return plan_; }

    void run_trials();
    void follow(vm::Schedule schedule);
    void compare_locks(std::chrono::nanoseconds extra_hold);
    void stop();
    void update();

    [[nodiscard]] bool busy() const {
        return trials_job_.busy() || follow_job_.busy() || locks_job_.busy();
    }
    /// Why the last experiment broke off, if it did.
    [[nodiscard]] std::string failure() const {
        return trials_job_.failure() + follow_job_.failure() + locks_job_.failure();
    }
    [[nodiscard]] const std::optional<Trials>& trials() const { return trials_; }
    [[nodiscard]] const std::optional<native::Followed>& followed() const { return followed_; }
    [[nodiscard]] const std::vector<native::LockMeasurement>& locks() const { return locks_; }
    /// The machine on which a row's witness is legal.
    [[nodiscard]] vm::Machine machine_for(const native::ComparisonRow& row) const;

private:
    void cancel();

    vm::Machine machine_;
    native::Plan plan_;
    Waker wake_;
    std::optional<Trials> trials_;
    std::optional<native::Followed> followed_;
    std::vector<native::LockMeasurement> locks_;
    // Last, so that they stop before what they use goes.
    Job<Trials> trials_job_;
    Job<native::Followed> follow_job_;
    Job<std::vector<native::LockMeasurement>> locks_job_;
};

}  // namespace interleave::game
