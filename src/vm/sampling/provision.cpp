#include "vm/sampling/provision.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "lang/compile.hpp"
#include "vm/facilities/threads.hpp"
#include "vm/memory/call_stack.hpp"
#include "vm/sampling/leads_to.hpp"
#include "vm/sampling/sample_run.hpp"

namespace interleave::vm {
namespace {

using lang::OpCode;

constexpr std::size_t kStepsPerRun = 200'000;
constexpr std::size_t kStepsOfPatience = 500;

/// For each of a program's threads as it was compiled, how many of it there are.
using Counts = std::vector<std::size_t>;

/// It makes a thread, or shows something to be refused.
bool unsettles(const lang::Op& op) {
    return op.code == OpCode::ReserveThread || op.code == OpCode::Spawn ||
           op.code == OpCode::Refuse;
}

lang::Program with_threads(lang::Program program, const Counts& counts) {
    std::vector<lang::Thread> threads;
    for (std::size_t kind = 0; kind < counts.size(); ++kind) {
        for (std::size_t i = 0; i < counts[kind]; ++i) {
            threads.push_back(program.threads[kind]);
            if (counts[kind] > 1) threads.back().name += fmt::format("[{}]", i);
        }
    }
    program.threads = std::move(threads);
    program.is_provisioned = true;
    return program;
}

class Survey {
public:
    Survey(const lang::Program& program, const Options& options)
        : program_(program), options_(options), needed_(program.threads.size(), 1) {
        options_.keeps_output = false;
        for (std::size_t kind = 0; kind < needed_.size(); ++kind) {
            unsettled_.push_back(leads_to(program.threads[kind].code, unsettles));
            if (program.threads[kind].start != 0) created_.push_back(kind);
        }
    }

    Counts run() {
        std::vector<std::size_t> growing = created_;
        for (std::size_t tries = 0; tries <= 2 * created_.size(); ++tries) {
            const std::optional<std::size_t> short_of = try_with(with_spare(growing));
            if (!short_of || total() == lang::limits::kThreads) break;
            growing = {*short_of};
        }
        return is_sure_ ? needed_ : with_spare(created_);
    }

private:
    [[nodiscard]] std::size_t total() const {
        return std::accumulate(needed_.begin(), needed_.end(), std::size_t{0});
    }

    [[nodiscard]] Counts with_spare(const std::vector<std::size_t>& kinds) const {
        Counts counts = needed_;
        for (std::size_t i = 0; !kinds.empty() && i < lang::limits::kThreads - total(); ++i)
            ++counts[kinds[i % kinds.size()]];
        return counts;
    }

    [[nodiscard]] bool is_settled(const View& view) const {
        for (const ThreadId thread : view.machine().threads()) {
            if (view.finished(thread)) continue;
            const std::vector<bool>& unsettled = unsettled_[kinds_[index_of(thread)]];
            if (unsettled[view.pc(thread)]) return false;
            const bool may_return =
                view.find_block(lang::pointer_to(lang::block_at(lang::kCallStackSite, thread)))
                    .has_value();
            if (may_return && unsettled[view.code(thread).entry]) return false;
        }
        return true;
    }

    /// Gives the kind of thread that there was no room for, if there was one.
    std::optional<std::size_t> try_with(const Counts& counts) {
        const Machine machine(with_threads(program_, counts), options_);
        kinds_.clear();
        for (std::size_t kind = 0; kind < counts.size(); ++kind)
            kinds_.insert(kinds_.end(), counts[kind], kind);
        // How many detached threads are left at once depends on the schedule more than these can
        // show.
        const bool counts_all = program_.uses(OpCode::Detach);
        is_sure_ = true;
        std::optional<Counts> first;
        // A policy that favours an endless thread would never let `main` finish creating.
        std::size_t patience = kStepsOfPatience;
        for (const Policy policy :
             {Policy::Oldest, Policy::InTurn, Policy::Newest, Policy::AtRandom}) {
            Counts used(counts.size());
            bool has_settled = false;
            const Fault fault = sample_run(
                machine, policy, kStepsPerRun,
                [&](const View& view, Move move) {
                    const lang::Op& op = view.op(move.thread);
                    if (!first) patience += 4;
                    if (op.code == OpCode::Spawn && move.kind == MoveKind::Run) {
                        const std::size_t slot = index_of(
                            *threads::slot_of(machine.program(), view.value(move.thread, op.a)));
                        const auto before = static_cast<std::size_t>(std::count(
                            kinds_.begin(), kinds_.begin() + static_cast<std::ptrdiff_t>(slot),
                            kinds_[slot]));
                        std::size_t& most = used[kinds_[slot]];
                        most = std::min(std::max(most + (counts_all ? 1 : 0), before + 1),
                                        counts[kinds_[slot]]);
                    }
                    has_settled =
                        (op.code == OpCode::Exit && move.kind == MoveKind::Run) || is_settled(view);
                    return !has_settled;
                },
                patience);
            for (const std::size_t kind : created_)
                needed_[kind] = std::max(needed_[kind], used[kind]);
            if (fault.cause == Cause::Unsupported) {
                throw lang::placed_in_its_file({fault.op->span, program_.refusals[fault.op->extent],
                                                "leave it out, or keep runs from reaching it"},
                                               program_.source);
            }
            for (const std::size_t kind : created_) {
                if (fault.cause == Cause::TooManyThreads &&
                    program_.threads[kind].start == fault.detail)
                    return kind;
            }
            if (created_.empty() && machine.thread_count() == 1) break;
            is_sure_ = is_sure_ && has_settled && used == first.value_or(used);
            first = used;
        }
        return std::nullopt;
    }

    const lang::Program& program_;
    Options options_;
    /// The kinds that are created, and not declared.
    std::vector<std::size_t> created_;
    std::vector<std::vector<bool>> unsettled_;
    Counts needed_;
    /// Of each thread of the machine being tried.
    std::vector<std::size_t> kinds_;
    bool is_sure_ = true;
};

}  // namespace

lang::Program provisioned(lang::Program program, const Options& options) {
    if (program.is_provisioned || (!program.uses(OpCode::Spawn) && !program.uses(OpCode::Refuse)))
        return program;
    const Counts counts = Survey(program, options).run();
    return with_threads(std::move(program), counts);
}

}  // namespace interleave::vm
