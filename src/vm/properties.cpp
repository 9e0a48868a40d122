// Code that belongs to no thread: invariants, `possible`, `main` and `final`.

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "vm/objects.hpp"
#include "vm/private_ops.hpp"
#include "vm/turns/scheduling.hpp"

namespace interleave::vm {
namespace {

using lang::OpCode;

Fault evaluate(const View& view, const lang::Routine& property, std::size_t& work,
               EventLog* log = nullptr) {
    thread_local std::vector<Word> frame;
    if (frame.size() < property.frame_size()) frame.resize(property.frame_size());
    const lang::Op* op = &property.ops[property.entry];
    for (std::size_t count = 0; count < kOpsPerStep; ++count, ++work) {
        if (op->code == OpCode::End) return {};
        const auto fault = [&](Cause cause) {
            return Fault{cause, std::nullopt, op, op->target.index.read(frame.data())};
        };
        lang::Pc next = op->next;
        if (op->code == OpCode::Check) {
            if (op->a.read(frame.data()) == 0) return fault(Cause::InvariantFailed);
        } else if (has_target(op->code)) {
            const std::optional<Address> address = view.address(frame.data(), op->target);
            if (!address && !view.variable(op->target).is_indirect)
                return fault(Cause::IndexOutOfRange);
            if (!address) return fault(view.reach(frame.data(), op->target, false).cause);
            const Word value = frame[static_cast<std::size_t>(op->result.value)] =
                op->code == OpCode::Load ? from_bits(view[*address], op->scalar)
                                         : meaning_of(op->code).observe(view, *address);
            if (log != nullptr && op->code == OpCode::Load)
                log->push_back({Event::Kind::Read, *address, value, op});
        } else if (op->code == OpCode::Expose) {
            frame[static_cast<std::size_t>(op->result.value)] =
                from_bits(op->a.read(frame.data()), op->scalar);
        } else {
            const PrivateResult result = run_private(*op, frame.data());
            if (result.cause != Cause::None) return fault(result.cause);
            next = result.next;
        }
        op = &property.ops[next];
    }
    return {Cause::StepTooLong, std::nullopt, op, 0};
}

}  // namespace

void Machine::note_possible(std::span<const Word> state, std::vector<bool>& satisfied) const {
    const View view(*this, state);
    for (std::size_t i = 0; i < satisfied.size(); ++i) {
        std::size_t work = 0;
        if (satisfied[i] || evaluate(view, program_->possibles[i], work)) continue;
        satisfied[i] = scheduling::inside_atomic(view).empty();
    }
}

void Machine::check_invariants(std::span<const Word> state, StepResult& result,
                               EventLog* log) const {
    const View view(*this, state);
    for (const lang::Routine& invariant : program_->invariants) {
        if (!evaluate(view, invariant, result.work)) continue;
        // Again, since only a failing invariant's reads are worth logging.
        result.fault = evaluate(view, invariant, result.work, log);
        return;
    }
}

StepResult Machine::run_alone(State& state, ThreadId self, EventLog* log) const {
    Stepper stepper(*this, state, self, log);
    stepper.go_to(self, stepper.code(self).entry);
    std::size_t count = 0;
    for (; !stepper.finished(self) && !stepper.result().fault; ++count) {
        if (count == kOpsPerStep) {
            stepper.fail(Cause::StepTooLong);
        } else if (own_obstacle(stepper, self) || !spins_on(stepper, self).empty()) {
            stepper.fail(Cause::AloneAndBlocked);
        } else {
            stepper.run(kNoChoice);
        }
    }
    StepResult result = stepper.result();
    result.work += count;
    return result;
}

void Machine::run_final(std::span<const Word> state, StepResult& result, EventLog* log) const {
    if (!program_->final_block) return;
    State copy(state.begin(), state.end());
    resize_fixed_part(copy, layout_.size_with_extras());
    EventLog events;
    const StepResult alone =
        run_alone(copy, layout_.final_thread(), log != nullptr ? &events : nullptr);
    result.work += alone.work;
    result.fault = alone.fault;
    // What `final` read explains its failure; the rest is no part of the last step.
    for (const Event& event : events) {
        if (log != nullptr && (event.kind == Event::Kind::Printed ||
                               (result.fault && event.kind == Event::Kind::Read)))
            log->push_back(event);
    }
}

}  // namespace interleave::vm
