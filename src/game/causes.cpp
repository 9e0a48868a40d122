#include "game/causes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "game/words.hpp"

namespace interleave::game {
namespace {

using Kind = vm::Event::Kind;
using lang::OpCode;
using vm::Address;
using vm::MoveKind;

constexpr std::size_t kMostCauses = 3;

/// The order in which they are told.
enum class Topic : std::uint8_t {
    Machine,
    Buffered,
    LostSignal,
    WastedSignal,
    SameAgain,
    LostUpdate,
    Overwritten,
    StaleTest
};

struct Access {
    ThreadId thread{};
    /// From 1, as the player sees it.
    std::size_t step = 0;
    Word value = 0;
    const lang::Op* op = nullptr;
};

/// What one thread last did with one cell.
struct Contact {
    std::optional<Access> read;
    std::optional<Access> write;
    std::optional<Access> buffered;
    /// The latest write by another thread since this thread's last access.
    std::optional<Access> foreign_write;
    /// What that other thread had read before it wrote.
    std::optional<Access> foreign_read;
    /// The first write by another thread that changed what this thread last read.
    std::optional<Access> first_change;
};

/// What one thread last did of each kind, by step number; 0 for never.
struct Lately {
    std::size_t woken = 0;
    std::size_t tested = 0;
};

class Detective {
public:
    Detective(const Run& run, vm::ThreadSet suspects, vm::FindingKind kind)
        : run_(run),
          machine_(run.machine()),
          suspects_(suspects.empty() ? machine_.threads() : suspects),
          kind_(kind),
          lately_(machine_.thread_count()) {}

    /// A thread in a loop tests again and again, so only what the machine did can explain a cycle.
    std::vector<std::string> investigate() {
        std::size_t number = 0;
        for (const Step& step : run_.past()) {
            note_move(step, ++number);
            for (const vm::Event& event : step.events)
                note_event(step, event, {step.move.thread, number, event.value, event.op});
        }
        for (const auto& [address, contacts] : cells_) {
            for (const ThreadId thread : suspects_)
                note_stale_test(address, contacts[index_of(thread)]);
        }
        for (const auto& [event, signal] : lost_signals_) note_lost_signal(event, signal);
        std::vector<std::string> causes;
        for (auto& [key, text] : found_) {
            if (causes.size() < kMostCauses && (!is_cycle(kind_) || key.first == Topic::Machine))
                causes.push_back(std::move(text));
        }
        return causes;
    }

private:
    [[nodiscard]] std::string who(const Access& access) const {
        return thread_name(machine_, access.thread);
    }
    [[nodiscard]] std::string what(Address address, const Access& access) const {
        return cell_value(machine_, address, access.value);
    }

    /// One story per topic and subject: the first.
    void tell(Topic topic, std::size_t subject, std::string text) {
        found_.try_emplace({topic, subject}, std::move(text));
    }

    [[nodiscard]] static bool is_test(const Access& read) {
        for (const lang::Op* op = read.op;
             op->code != OpCode::End && op->statement == read.op->statement; ++op) {
            if (op->code == OpCode::Branch || (!read.op->glued && is_comparison(op->operation)))
                return true;
        }
        return false;
    }

    void note_move(const Step& step, std::size_t number) {
        const std::string name = thread_name(machine_, step.move.thread);
        const auto subject = static_cast<std::size_t>(step.move.kind);
        if (step.move.kind == MoveKind::SpuriousWake) {
            tell(Topic::Machine, subject,
                 fmt::format("{} woke at step {} although nobody had signalled.", name, number));
        } else if (step.move.kind == MoveKind::TimeOut) {
            tell(Topic::Machine, subject,
                 fmt::format("The wait of {} ran out at step {}, so it went on without a permit.",
                             name, number));
        } else if (step.move.kind == MoveKind::Fire) {
            tell(Topic::Machine, subject,
                 fmt::format("{} interrupted {} at step {}.", name,
                             thread_name(machine_, static_cast<ThreadId>(step.move.choice)),
                             number));
        } else if (step.move.kind == MoveKind::Flush && step.move.choice > 0) {
            tell(Topic::Machine, subject,
                 fmt::format(
                     "At step {}, the store by {} to {} reached memory ahead of an older one.",
                     number, name, cell_name(machine_, step.events.front().address)));
        }
    }

    void note_event(const Step& step, const vm::Event& event, const Access& access) {
        if (event.kind == Kind::Woke) return note_wake(event, access);
        if (event.kind == Kind::Lost && run_.is_deadlocked())
            lost_signals_.emplace_back(event, access);
        if (event.kind != Kind::Read && event.kind != Kind::Write && event.kind != Kind::Deferred)
            return;
        // Reads by an invariant or `final` are not the stepping thread's.
        const std::vector<lang::Op>& ops = machine_.program().thread(access.thread).code.ops;
        if (std::less{}(event.op, ops.data()) || std::greater{}(event.op, &ops.back())) return;

        std::vector<Contact>& contacts =
            cells_.try_emplace(event.address, machine_.thread_count()).first->second;
        Contact& own = contacts[index_of(access.thread)];
        if (event.kind == Kind::Read) return note_read(event.address, access, contacts);
        if (event.kind == Kind::Deferred) {
            if (event.op->code == OpCode::Store) own.buffered = access;
            return;
        }
        if (step.move.kind == MoveKind::Flush) own.buffered.reset();
        const bool updates =
            own.read && !is_test(*own.read) && (!own.write || own.write->step < own.read->step);
        if (updates && own.foreign_write) note_lost_update(event.address, access, own);
        if (!own.read && own.foreign_write) note_unread_write(event.address, access, contacts);
        for (Contact& other : contacts) {
            if (&other == &own) continue;
            if (other.read && !other.first_change && other.read->value != access.value)
                other.first_change = access;
            other.foreign_write = access;
            other.foreign_read = updates ? own.read : std::nullopt;
        }
        // After a test, its own write does not make up for what it missed.
        if (!own.read || !is_test(*own.read)) own.foreign_write.reset();
        own.write = access;
    }

    void note_read(Address address, const Access& read, std::vector<Contact>& contacts) {
        Contact& own = contacts[index_of(read.thread)];
        for (const Contact& other : contacts) {
            if (&other == &own || !other.buffered || other.buffered->value == read.value) continue;
            tell(Topic::Buffered, address,
                 fmt::format("{} read {} from {} at step {}, while the {} that {} had stored at "
                             "step {} was still in its store buffer.",
                             who(read), what(address, read), cell_name(machine_, address),
                             read.step, what(address, *other.buffered), who(*other.buffered),
                             other.buffered->step));
        }
        // An `assert` only looks on; what counts is the test that the thread acted upon.
        if (read.op->glued && own.read && is_test(*own.read)) return;
        const bool tests = is_test(read);
        if (tests) lately_[index_of(read.thread)].tested = read.step;
        if (tests || read.op->code == OpCode::CompareAndSwap) note_same_again(address, read, own);
        if (!tests && suspects_.contains(read.thread)) note_stale_test(address, own);
        const bool reads_back =
            own.write && (!own.read || own.read->step < own.write->step) && !tests;
        if (reads_back && own.foreign_write && !own.foreign_read &&
            own.write->value != read.value) {
            tell(Topic::Overwritten, address,
                 fmt::format("{} put {} in {} at step {}, but {} wrote {} over it at step {}, "
                             "before it was read back.",
                             who(read), what(address, *own.write), cell_name(machine_, address),
                             own.write->step, who(*own.foreign_write),
                             what(address, *own.foreign_write), own.foreign_write->step));
        }
        own.read = read;
        own.foreign_write.reset();
        own.first_change.reset();
    }

    /// A saved value is compared with memory, to see whether anything has happened.
    void note_same_again(Address address, const Access& read, const Contact& own) {
        if (!own.first_change || !own.foreign_write || is_test(*own.read) ||
            own.read->value != read.value || (own.write && own.write->step >= own.read->step))
            return;
        tell(
            Topic::SameAgain, address,
            fmt::format(
                "{} read {} from {} at step {}, and found {} there again at step {}. It could not "
                "tell that {} had made it {} at step {}, and that it had come back at step {}.",
                who(read), what(address, read), cell_name(machine_, address), own.read->step,
                what(address, read), read.step, who(*own.first_change),
                what(address, *own.first_change), own.first_change->step, own.foreign_write->step));
    }

    /// Two threads chose the same slot of an array.
    void note_unread_write(Address address, const Access& write,
                           const std::vector<Contact>& contacts) {
        const Access& lost = *contacts[index_of(write.thread)].foreign_write;
        const bool was_read = std::any_of(
            contacts.begin(), contacts.end(),
            [&](const Contact& each) { return each.read && each.read->step > lost.step; });
        if (was_read || kind_ != vm::FindingKind::Assertion || lost.value == write.value ||
            lost.value == 0 || !write.op->target.index.in_frame())
            return;
        tell(Topic::Overwritten, address,
             fmt::format("{} put {} in {} at step {}, and {} wrote {} over it at step {}, before "
                         "anyone had read it.",
                         who(lost), what(address, lost), cell_name(machine_, address), lost.step,
                         who(write), what(address, write), write.step));
    }

    /// A signal that woke a thread which only went back to sleep, and left another asleep.
    void note_wake(const vm::Event& event, const Access& signal) {
        const auto woken = static_cast<ThreadId>(event.value);
        lately_[index_of(woken)].woken = signal.step;
        if (event.op->code != OpCode::ConditionSignal || !run_.is_deadlocked()) return;
        const vm::ThreadSet asleep = run_.view().sleepers(vm::queue_at(event.address));
        const vm::ThreadSet others = asleep - vm::ThreadSet::of(woken);
        if (!asleep.contains(woken) || others.empty()) return;
        found_[{Topic::WastedSignal, event.address}] = fmt::format(
            "The signal at step {} went to {}, who could do nothing with it and slept again. None "
            "came for {}.",
            signal.step, thread_name(machine_, woken), thread_names(machine_, others));
    }

    void note_lost_update(Address address, const Access& write, const Contact& own) {
        const Access& read = *own.read;
        const Access& lost = *own.foreign_write;
        if (own.foreign_read && own.foreign_read->value == read.value) {
            const bool increments =
                std::int64_t{write.value} - read.value == 1 && lost.value == write.value;
            tell(Topic::LostUpdate, address,
                 fmt::format("{} and {} both read {} from {}, so one {} was lost: {} stored {} at "
                             "step {}, and {} stored {} over it at step {}.",
                             who(lost), who(write), what(address, read),
                             cell_name(machine_, address), increments ? "increment" : "update",
                             who(lost), what(address, lost), lost.step, who(write),
                             what(address, write), write.step));
            return;
        }
        tell(Topic::LostUpdate, address,
             fmt::format("{} read {} from {} at step {}. By step {}, {} had made it {}; storing {} "
                         "at step {} wiped that out.",
                         who(read), what(address, read), cell_name(machine_, address), read.step,
                         lost.step, who(lost), what(address, lost), what(address, write),
                         write.step));
    }

    void note_lost_signal(const vm::Event& event, const Access& signal) {
        const vm::View view = run_.view();
        const bool is_wakeup = event.op->code == OpCode::Wakeup;
        vm::ThreadSet asleep = is_wakeup ? view.sleepers(vm::QueueKey::Sleep) &
                                               vm::ThreadSet::of(static_cast<ThreadId>(event.value))
                                         : view.sleepers(vm::queue_at(event.address));
        // One that looked again afterwards did not miss the news.
        for (const ThreadId thread : vm::ThreadSet(asleep)) {
            if (lately_[index_of(thread)].tested > signal.step)
                asleep = asleep - vm::ThreadSet::of(thread);
        }
        if (asleep.empty()) return;
        found_[{Topic::LostSignal, is_wakeup ? 0 : event.address}] =
            fmt::format("The {} from {} at step {} was lost: {} had not gone to sleep yet.",
                        is_wakeup ? "wake-up" : "signal on " + cell_name(machine_, event.address),
                        who(signal), signal.step, thread_names(machine_, asleep));
    }

    void note_stale_test(Address address, const Contact& own) {
        if (!own.read || !own.foreign_write || !is_test(*own.read) ||
            is_atomic_update(own.read->op->code))
            return;
        const Access& read = *own.read;
        const Access& change = *own.foreign_write;
        const std::string cell = cell_name(machine_, address);
        const std::size_t woken = lately_[index_of(read.thread)].woken;
        const bool waits_for_signal = run_.view().asleep(read.thread) &&
                                      run_.view().op(read.thread).code == OpCode::ConditionWait;
        const std::size_t subject = address * machine_.thread_count() + index_of(read.thread);
        if (read.op->hoisted) {
            tell(Topic::Machine, subject,
                 fmt::format("The optimiser had {} read {} just once, at step {}. {} made it {} at "
                             "step {}, but the loop tests only the old copy.",
                             who(read), cell, read.step, who(change), what(address, change),
                             change.step));
        } else if (woken > read.step && change.step > woken) {
            tell(Topic::StaleTest, subject,
                 fmt::format("{} was woken at step {}, but {} got in first and made {} {} at step "
                             "{}. {} did not test it again.",
                             who(read), woken, who(change), cell, what(address, change),
                             change.step, who(read)));
        } else if (change.value != read.value && woken < read.step && !waits_for_signal) {
            tell(Topic::StaleTest, subject,
                 fmt::format("{} tested {} at step {} and saw {}. {} made it {} at step {}, too "
                             "late for that test.",
                             who(read), cell, read.step, what(address, read), who(change),
                             what(address, change), change.step));
        }
    }

    const Run& run_;
    const vm::Machine& machine_;
    vm::ThreadSet suspects_;
    vm::FindingKind kind_;
    std::vector<Lately> lately_;
    std::vector<std::pair<vm::Event, Access>> lost_signals_;
    std::map<Address, std::vector<Contact>> cells_;
    std::map<std::pair<Topic, std::size_t>, std::string> found_;
};

}  // namespace

std::vector<std::string> find_causes(const Run& run, vm::ThreadSet suspects, vm::FindingKind kind) {
    return Detective(run, suspects, kind).investigate();
}

}  // namespace interleave::game
