#include "prover/growth.hpp"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <random>
#include <span>
#include <utility>
#include <vector>

#include "vm/view.hpp"

namespace interleave::prover {
namespace {

using lang::OpCode;
using lang::Operator;
using lang::Type;

constexpr std::size_t kStepsPerRun = 400;
/// In words of state copied or compared, and micro-ops run.
constexpr std::size_t kLargestBudget = 40'000'000;

/// What is added to each word in one lap.
using Drift = std::vector<std::int64_t>;

/// Whether a word is a plain number, which may take any value without the state losing its shape.
bool may_drift(const vm::Machine& machine, vm::Address address, Word value, std::int64_t change) {
    const vm::Layout& layout = machine.layout();
    for (const ThreadId thread : machine.threads()) {
        if (address >= layout.thread(thread).frame && address < layout.thread(thread).model)
            return true;
    }
    if (address >= layout.running() || lang::is_pointer(value)) return false;
    const vm::Cell cell = layout.cell_at(address);
    const Type type = machine.program().variable(cell.variable).type;
    const bool counts_holds =
        (type == Type::RecursiveMutex || type == Type::RwLock) && address > layout.address(cell);
    if (address < layout.address(cell) ||
        machine.program().variable(cell.variable).scalar > lang::Scalar::Pointer)
        return false;
    return type == Type::Int ||
           ((counts_holds || has(type, lang::TypeTrait::Permits)) && value >= 0 && change > 0);
}

std::int64_t order_of(Word a, Word b) {
    return a < b ? -1 : (a > b ? 1 : 0);
}

/// Laps are played only as far as an int goes, so a bound beyond that would not be met.
bool compares_beyond_int(const vm::View& view, ThreadId thread) {
    const lang::Op& op = view.op(thread);
    const auto is_far = [&](const lang::Operand& operand) {
        const Word value = view.value(thread, operand);
        return operand.scalar != lang::Scalar::Pointer && (value > INT32_MAX || value < INT32_MIN);
    };
    return is_comparison(op.operation) && (is_far(op.a) || is_far(op.b));
}

/// What a calculation must keep to on every lap, for no bound to lie between two laps that agree.
std::int64_t bearing_of(const vm::View& view, ThreadId thread) {
    const lang::Op& op = view.op(thread);
    const std::int64_t a = view.value(thread, op.a);
    const std::int64_t b = view.value(thread, op.b);
    if (op.code == OpCode::CompareAndSwap) {
        const std::optional<vm::Address> cell = view.target(thread);
        return cell ? order_of(view[*cell], a) : 0;
    }
    if (op.code != OpCode::Branch && op.code != OpCode::Compute) return 0;
    if (op.code == OpCode::Branch || gives_bool(op.operation)) return order_of(a, b);
    const bool is_linear = op.operation == Operator::None || op.operation == Operator::Add ||
                           op.operation == Operator::Subtract || op.operation == Operator::Negate;
    return is_linear ? 0 : op.calculate(view.frame(thread)).value_or(0);
}

class GrowthSearch {
public:
    GrowthSearch(const vm::Machine& machine, std::int64_t budget)
        : machine_(machine), budget_(budget) {}

    std::optional<Growth> run() {
        for (std::size_t round = 0; budget_ > 0 && !machine_.initial_fault(); ++round) {
            if (std::optional<Growth> growth = try_run(round)) return growth;
        }
        return std::nullopt;
    }

private:
    /// Each thread gets the first runs to itself, as far as it can go; later runs switch at random.
    std::optional<Growth> try_run(std::size_t round) {
        vm::State state = machine_.initial_state();
        std::vector<vm::State> states;
        vm::Schedule moves;
        std::map<std::vector<lang::Pc>, std::size_t> last_at;
        auto favourite = id_at<ThreadId>(round % machine_.thread_count());
        const std::size_t patience =
            round < machine_.thread_count() ? SIZE_MAX : std::size_t{1} << round % 6;
        for (budget_ -= 1000; moves.size() < kStepsPerRun && budget_ > 0;) {
            std::vector<lang::Pc> places;
            for (const ThreadId thread : machine_.threads())
                places.push_back(vm::View(machine_, state).pc(thread));
            const auto [earlier, is_new] = last_at.try_emplace(std::move(places), moves.size());
            const std::size_t start = std::exchange(earlier->second, moves.size());
            if (!is_new) {
                if (auto growth = try_lap(states[start], state, std::span(moves).subspan(start)))
                    return growth;
            }
            machine_.list_choices(state, choices_);
            if (choices_.moves.empty()) break;
            // A flush comes last among a thread's moves, and an empty buffer keeps a lap's shape.
            const auto own = std::find_if(choices_.moves.rbegin(), choices_.moves.rend(),
                                          [&](vm::Move move) { return move.thread == favourite; });
            moves.push_back(own != choices_.moves.rend() && random_() % patience != 0
                                ? *own
                                : choices_.moves[random_() % choices_.moves.size()]);
            favourite = moves.back().thread;
            states.push_back(state);
            if (!step(state, moves.back())) break;
        }
        return std::nullopt;
    }

    bool step(vm::State& state, vm::Move move) {
        const vm::StepResult result = machine_.step(state, move);
        budget_ -= static_cast<std::int64_t>(result.work + state.size() + 50);
        return !result.fault;
    }

    /// The bearings of the lap when it is played `laps` laps on; empty unless it drifts as before.
    std::optional<std::vector<std::int64_t>> play(vm::State state, const Drift& drift,
                                                  std::int64_t laps,
                                                  std::span<const vm::Move> lap) {
        vm::State expected = state;
        for (std::size_t i = 0; i < state.size(); ++i) {
            expected[i] = static_cast<Word>(state[i] + (laps + 1) * drift[i]);
            state[i] = static_cast<Word>(state[i] + laps * drift[i]);
        }
        std::vector<std::int64_t> bearings;
        for (const vm::Move move : lap) {
            machine_.list_choices(state, choices_);
            if (compares_beyond_int(vm::View(machine_, state), move.thread)) return std::nullopt;
            bearings.push_back(bearing_of(vm::View(machine_, state), move.thread));
            if (std::find(choices_.moves.begin(), choices_.moves.end(), move) ==
                    choices_.moves.end() ||
                !step(state, move))
                return std::nullopt;
        }
        return state == expected ? std::optional(bearings) : std::nullopt;
    }

    std::optional<Growth> try_lap(const vm::State& before, const vm::State& after,
                                  std::span<const vm::Move> lap) {
        if (before.size() != after.size()) return std::nullopt;
        Drift drift(before.size());
        std::int64_t laps = INT64_MAX;
        for (vm::Address i = 0; i < before.size(); ++i) {
            if (after[i] == before[i]) continue;
            if (std::max(after[i], before[i]) > INT32_MAX ||
                std::min(after[i], before[i]) < INT32_MIN)
                return std::nullopt;
            drift[i] = after[i] - before[i];
            if (!may_drift(machine_, i, before[i], drift[i])) return std::nullopt;
            // Short of the end, for what the lap adds and takes away again.
            laps = std::min(
                laps,
                (INT32_MAX - 1000 - std::abs(std::int64_t{before[i]})) / std::abs(drift[i]) - 2);
        }
        if (laps == INT64_MAX || laps < 1000) return std::nullopt;
        const auto first = play(before, drift, 0, lap);
        if (!first || play(before, drift, 1, lap) != first ||
            play(before, drift, laps, lap) != first)
            return std::nullopt;
        return name(before, drift, lap);
    }

    /// The op in the lap that takes the lock and has no partner that gives it back.
    std::optional<lang::Span> unbalanced(vm::State state, vm::Address count,
                                         std::span<const vm::Move> lap) {
        std::vector<lang::Span> open;
        // A lap may begin between a pair, so two are played.
        for (std::size_t i = 0; i < 2 * lap.size(); ++i) {
            const Word before = state[count];
            const lang::Op& op = vm::View(machine_, state).op(lap[i % lap.size()].thread);
            step(state, lap[i % lap.size()]);
            if (state[count] > before) open.push_back(op.span);
            if (state[count] < before && !open.empty()) open.pop_back();
        }
        return open.empty() ? std::nullopt : std::optional(open.front());
    }

    /// A local that grows is usually a copy of something shared, so that is named first.
    std::optional<Growth> name(const vm::State& state, const Drift& drift,
                               std::span<const vm::Move> lap) {
        for (vm::Address address = 0; address < machine_.layout().running(); ++address) {
            if (drift[address] == 0) continue;
            const vm::Cell cell = machine_.layout().cell_at(address);
            const bool counts_holds = address != machine_.layout().address(cell);
            return Growth{machine_.name_of(cell),
                          counts_holds ? unbalanced(state, address, lap) : std::nullopt};
        }
        for (const ThreadId thread : machine_.threads()) {
            for (const lang::Local* local : vm::View(machine_, state).locals(thread)) {
                const auto first =
                    drift.begin() + machine_.layout().thread(thread).frame + local->slot;
                if (std::any_of(first, first + local->length,
                                [](std::int64_t change) { return change != 0; }))
                    return Growth{local->name + " in " + machine_.name_of(thread), std::nullopt};
            }
        }
        return std::nullopt;
    }

    const vm::Machine& machine_;
    std::int64_t budget_;
    std::mt19937 random_{1};
    vm::Choices choices_;
};

}  // namespace

std::optional<Growth> find_growth(const vm::Machine& machine, std::size_t states_searched) {
    const std::vector<lang::Thread>& threads = machine.program().threads;
    const bool has_loop =
        std::any_of(threads.begin(), threads.end(), [](const lang::Thread& thread) {
            const std::vector<lang::Op>& ops = thread.code.ops;
            return std::any_of(ops.begin(), ops.end() - 1, [&](const lang::Op& op) {
                return &ops[std::min(op.next, op.alternative)] <= &op;
            });
        });
    const std::size_t budget = std::min(100'000 + 100 * states_searched, kLargestBudget);
    return has_loop ? GrowthSearch(machine, static_cast<std::int64_t>(budget)).run() : std::nullopt;
}

}  // namespace interleave::prover
