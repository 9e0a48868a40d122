#include "game/words/cause_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "game/words/names.hpp"
#include "game/words/otherwise_text.hpp"
#include "lang/program/op_text.hpp"
#include "lang/program/value_text.hpp"
#include "vm/library/chance.hpp"

namespace interleave::game {
namespace {

using AccessKind = Access::Kind;
using lang::OpCode;
using vm::MoveKind;

class Teller {
public:
    Teller(const Diagnosis& diagnosis, const Decision& decision)
        : diagnosis_(diagnosis),
          decision_(decision),
          run_(*diagnosis.history),
          machine_(run_.machine()),
          has_happened_(decision.history == diagnosis.history) {}

    [[nodiscard]] std::string tell() const {
        if (decision_.first == nullptr) return tell_move();
        const Access& first = *decision_.first;
        const Access& second = *decision_.second;
        if (first.kind == AccessKind::End || second.kind == AccessKind::End)
            return tell_end(first, second);
        if (!first.is_memory()) return tell_objects(first, second);
        if (second.is_flush() && second.issued < first.issued)
            return tell_late_flush(first, second);
        if (first.kind == AccessKind::Read) return tell_stale_read(first, second);
        return second.kind == AccessKind::Write ? tell_overwrite(first, second)
                                                : tell_seen_write(first, second);
    }

private:
    [[nodiscard]] std::string who(const Access& access) const {
        return thread_name(machine_, access.thread);
    }
    [[nodiscard]] std::string cell(const Access& access) const {
        return cell_name(machine_, access.address);
    }
    [[nodiscard]] std::string value(const Access& access) const {
        return cell_value_span(machine_, access.address, access.value);
    }
    [[nodiscard]] std::string quote(const lang::Op& op) const {
        return source_quote(machine_, op.span);
    }
    [[nodiscard]] static std::size_t at(const Access& access) { return access.step + 1; }

    /// The first access of the run itself, after `step`, that fits.
    template <typename Fits>
    [[nodiscard]] const Access* next_after(std::size_t step, const Fits& fits) const {
        const auto found =
            std::find_if(run_.accesses().begin(), run_.accesses().end(),
                         [&](const Access& each) { return each.step > step && fits(each); });
        return found != run_.accesses().end() ? &*found : nullptr;
    }

    [[nodiscard]] std::string tell_move() const {
        const std::size_t step = decision_.change.step;
        const History::Entry& entry = run_.entries()[step];
        const std::string name = thread_name(machine_, entry.move.thread);
        if (entry.move.kind == MoveKind::SpuriousWake)
            return fmt::format("{} woke at step {} although nobody had signalled.", name, step + 1);
        if (const auto choice = entry.move.kind == MoveKind::Pick
                                    ? lang::library_choice(machine_.program(), *entry.op)
                                    : std::nullopt)
            return fmt::format("Step {} chose {}: {}, when it could have been {}.", step + 1,
                               choice->topic, choice->options[entry.move.choice],
                               choice->options[decision_.change.other]);
        if (entry.move.kind == MoveKind::Pick)
            return fmt::format("{} drew {} from {} at step {}, when it could have drawn {}.", name,
                               vm::chance::value_of(entry.range, entry.move.choice),
                               quote(*entry.op), step + 1,
                               vm::chance::value_of(entry.range, decision_.change.other));
        if (entry.move.kind == MoveKind::TimeOut && waits_on_condition(entry.op->code))
            return fmt::format("The wait of {} ran out at step {}, before any signal.", name,
                               step + 1);
        if (entry.move.kind == MoveKind::TimeOut)
            return fmt::format("The wait of {} ran out at step {}, so it went on without a permit.",
                               name, step + 1);
        const std::string chosen = thread_name(machine_, static_cast<ThreadId>(entry.move.choice));
        if (entry.move.kind == MoveKind::Fire)
            return fmt::format("{} interrupted {} at step {}.", name, chosen, step + 1);
        return fmt::format("{} at step {} woke {}, when it could have woken {}.", quote(*entry.op),
                           step + 1, chosen,
                           thread_name(machine_, id_at<ThreadId>(decision_.change.other)));
    }

    /// ", so went in": what the thread did because of what it read.
    [[nodiscard]] std::string so_what(const Access& read) const {
        const Consequence use = consequence_of(run_, read);
        const std::vector<History::Entry>& entries = run_.entries();
        if (use.indexed < use.test && entries[use.indexed].target)
            return ", so chose " + cell_name(machine_, *entries[use.indexed].target);
        if (use.test == kNoStep) return "";
        const lang::Routine& code = machine_.program().thread(read.thread).code;
        const lang::Op* next_statement = nullptr;
        for (std::size_t step = use.test + 1; step < entries.size(); ++step) {
            if (entries[step].move.thread != read.thread || !entries[step].move.runs_op()) continue;
            const lang::Op& op = *entries[step].op;
            if (&op == read.op && entries[step].target == read.address) return ", so tried again";
            if (enters_section(op.code)) return ", so went in";
            if (next_statement == nullptr && op.statement != entries[use.test].op->statement) {
                if (op.code == OpCode::Sleep || waits_on_condition(op.code))
                    return ", so went to sleep";
                next_statement = &op;
            }
        }
        if (next_statement == nullptr) return "";
        return ", so went on to " +
               source_quote(machine_, statement_span(machine_.program(), code, *next_statement));
    }

    [[nodiscard]] std::string saw(const Access& read) const {
        if (!machine_.program().thread(read.thread).code.owns(read.op))
            return fmt::format("The check at step {} saw {} = {}", at(read), cell(read),
                               value(read));
        return fmt::format("{} saw {} = {} at step {}{}", who(read), cell(read), value(read),
                           at(read), so_what(read));
    }

    /// "`B` saw `turn` = 1 at step 9, so went in.", for the first other thread to read a write.
    [[nodiscard]] std::string then_seen(const Access& write) const {
        const Access* read = next_after(write.step, [&](const Access& each) {
            return each.kind == AccessKind::Read && each.thread != write.thread &&
                   each.address == write.address;
        });
        const bool is_decisive =
            read != nullptr && !read->is_check && run_.source_of(*read)->step == write.step;
        return is_decisive ? " Then " + saw(*read) + "." : "";
    }

    [[nodiscard]] std::string tell_late_flush(const Access& first, const Access& flush) const {
        if (first.kind == AccessKind::Read) {
            return fmt::format(
                "{}. The {} that {} had stored there at step {} was still in its store buffer.",
                saw(first), value(flush), who(flush), flush.issued + 1);
        }
        const std::string lead =
            fmt::format("{} stored {} in {} at step {}, before {} stored {}", who(flush),
                        value(flush), cell(flush), flush.issued + 1, who(first), value(first));
        if (!has_happened_) return lead + ", but that store was still in its buffer.";
        return fmt::format(
            "{}. But its store left the buffer only at step {}, and so overwrote the later one.{}",
            lead, at(flush), then_seen(flush));
    }

    [[nodiscard]] std::string tell_lost_update(const Access& read, const Access& lost,
                                               const Access& write) const {
        const Access* their_read = nullptr;
        for (const Access& each : run_.accesses()) {
            if (each.step < lost.issued && each.thread == lost.thread &&
                each.kind == AccessKind::Read && each.address == read.address)
                their_read = &each;
        }
        const auto is_wiped_out = [&](const Access& each) {
            return each.kind == AccessKind::Write && each.address == read.address &&
                   each.step > read.step && each.step < write.step;
        };
        if (const auto count = std::ranges::count_if(run_.accesses(), is_wiped_out); count > 1) {
            const Access& last =
                *std::find_if(run_.accesses().rbegin(), run_.accesses().rend(), is_wiped_out);
            return fmt::format(
                "{} read {} from {} at step {}. It was written {} times after that, and left at {} "
                "by {} at step {}; {} wiped all that out by storing {} at step {}.",
                who(read), value(read), cell(read), at(read), count, value(last), who(last),
                at(last), who(write), value(write), at(write));
        }
        if (their_read == nullptr || their_read->value != read.value ||
            consequence_of(run_, *their_read).stored_back != lost.issued) {
            return fmt::format(
                "{} read {} from {} at step {}. At step {}, {} made it {}; {} wiped that out by "
                "storing {} at step {}.",
                who(read), value(read), cell(read), at(read), at(lost), who(lost), value(lost),
                who(write), value(write), at(write));
        }
        const lang::Scalar scalar = machine_.scalar_at(read.address);
        const bool increments = is_integer(scalar) && scalar != lang::Scalar::Bool &&
                                write.value > read.value && write.value - 1 == read.value &&
                                lost.value == write.value &&
                                read.op->statement == write.op->statement;
        return fmt::format(
            "{} and {} both read {} from {}, so one {} was lost: {} stored {} at step {}, and {} "
            "stored {} over it at step {}.",
            who(lost), who(write), value(read), cell(read), increments ? "increment" : "update",
            who(lost), value(lost), at(lost), who(write), value(write), at(write));
    }

    [[nodiscard]] std::string tell_stale_read(const Access& read, const Access& change) const {
        if (!has_happened_)
            return fmt::format("{}. {} had yet to make it {}.", saw(read), who(change),
                               value(change));
        if (read.op->hoisted) {
            return fmt::format(
                "The optimiser had {} read {} just once, at step {}. {} made it {} at step {}, but "
                "the loop tests only the old copy.",
                who(read), cell(read), at(read), who(change), value(change), at(change));
        }
        const Consequence use = consequence_of(run_, read);
        const auto is_own_next = [&](const Access& each) {
            return each.thread == read.thread && each.is_memory() && each.address == read.address;
        };
        const Access* next = next_after(read.step, is_own_next);
        if (next != nullptr && next->kind == AccessKind::Write && next->issued == use.stored_back &&
            use.test > use.stored_back) {
            if (next->step > change.step) return tell_lost_update(read, change, *next);
        }
        if (next != nullptr && next->kind == AccessKind::Read && next->step > change.step &&
            next->value == read.value && !next->is_check && next->op != read.op) {
            return fmt::format(
                "{} read {} from {} at step {}, and found {} there again at step {}. It could not "
                "tell that {} had made it {} at step {}, and that it had come back at step {}.",
                who(read), value(read), cell(read), at(read), value(read), at(*next), who(change),
                value(change), at(change), at(*run_.source_of(*next)));
        }
        const bool overwrites = next != nullptr && next->kind == AccessKind::Write &&
                                next->step > change.step && next->value != change.value;
        return fmt::format(
            "{}. {} made it {} only at step {}{}.", saw(read), who(change), value(change),
            at(change),
            overwrites ? fmt::format(", and {} wrote over that at step {}", who(read), at(*next))
                       : "");
    }

    [[nodiscard]] std::string tell_overwrite(const Access& first, const Access& second) const {
        if (!has_happened_)
            return fmt::format("{} made {} {} at step {}, before {} had made it {}.", who(first),
                               cell(first), value(first), at(first), who(second), value(second));
        return fmt::format("{} put {} in {} at step {}, and {} wrote {} over it at step {}.{}",
                           who(first), value(first), cell(first), at(first), who(second),
                           value(second), at(second), then_seen(second));
    }

    [[nodiscard]] std::string tell_seen_write(const Access& write, const Access& read) const {
        const std::string lead = fmt::format("{} made {} {} at step {}", who(write), cell(write),
                                             value(write), at(write));
        return has_happened_ ? fmt::format("{}. Then {}.", lead, saw(read))
                             : fmt::format("{}, before {} had looked at it.", lead, who(read));
    }

    [[nodiscard]] std::string deed(const Access& access, bool is_past) const {
        const OpCode code = access.op->code;
        if (access.kind == AccessKind::Section) {
            const std::string section = section_name(access);
            if (code == OpCode::LeaveSection) return (is_past ? "left " : "leave ") + section;
            return (is_past ? "entered " : "enter ") + section;
        }
        if (code == OpCode::MonitorEnter || code == OpCode::Relock)
            return (is_past ? "got into " : "get into ") + cell(access);
        if (code == OpCode::MonitorLeave) return (is_past ? "left " : "leave ") + cell(access);
        if (has(code, lang::Trait::Begins))
            return (is_past ? "began " : "begin ") + quote(*access.op);
        if (code == OpCode::PushEnd || code == OpCode::PopEnd)
            return (is_past ? "finished " : "finish ") + quote(*access.op);
        const std::string object =
            access.op->target.index.present() && access.kind == AccessKind::Object
                ? " on " + cell(access)
                : "";
        return (is_past ? "ran " : "run ") + quote(*access.op) + object;
    }

    [[nodiscard]] std::string section_name(const Access& access) const {
        const std::string& name = machine_.program().sections[access.address];
        return name.empty() ? "the critical section" : code_span(name);
    }

    [[nodiscard]] std::string tell_barging(const Access& first, const Access& relock) const {
        std::size_t woken = 0;
        for (std::size_t step = 0; step < relock.step; ++step) {
            if (run_.entries()[step].woke.contains(relock.thread)) woken = step + 1;
        }
        const Access* change = next_after(first.step, [&](const Access& each) {
            return each.kind == AccessKind::Write && each.thread == first.thread &&
                   each.step < relock.step;
        });
        const std::string harm = change != nullptr
                                     ? fmt::format(", and made {} {} at step {}", cell(*change),
                                                   value(*change), at(*change))
                                     : "";
        const bool looks_again =
            change != nullptr && next_after(relock.step, [&](const Access& each) {
                                     return each.kind == AccessKind::Read &&
                                            each.thread == relock.thread &&
                                            each.address == change->address &&
                                            consequence_of(run_, each).test != kNoStep;
                                 }) != nullptr;
        return fmt::format("{} was woken at step {}, but {} got in first{}.{}", who(relock), woken,
                           who(first), harm,
                           change != nullptr && !looks_again
                               ? fmt::format(" {} did not test it again.", who(relock))
                               : "");
    }

    /// One of the two ends a block, or the whole program.
    [[nodiscard]] std::string tell_end(const Access& first, const Access& second) const {
        const auto deed_of = [&](const Access& access, bool is_past) -> std::string {
            if (access.kind != AccessKind::End)
                return (is_past ? "got to " : "get to ") + quote(*access.op);
            const std::string block =
                code_span(block_name(machine_.program(), vm::block_under(access.address)));
            if (access.op->code == OpCode::Free) return (is_past ? "freed " : "free ") + block;
            return (is_past ? "left the scope of " : "leave the scope of ") + block;
        };
        return fmt::format("{} {} at step {}, before {} {}{}.", who(first), deed_of(first, true),
                           at(first), who(second), has_happened_ ? "" : "could ",
                           deed_of(second, has_happened_));
    }

    [[nodiscard]] std::string tell_objects(const Access& first, const Access& second) const {
        if (first.in_vain && !has(first.op->code, lang::Trait::Tries) &&
            may_wait(second.op->code)) {
            return fmt::format(
                "The {} from {} at step {} was lost: {} had not gone to sleep yet.",
                first.kind == AccessKind::Bed ? "wake-up" : "signal on " + cell(first), who(first),
                at(first), who(second));
        }
        if (second.op->code == OpCode::Relock && has_happened_ && diagnosis_.failure.fault)
            return tell_barging(first, second);
        const std::string lead = fmt::format("{} {} at step {}{}", who(first), deed(first, true),
                                             at(first), first.in_vain ? ", in vain" : "");
        return has_happened_
                   ? fmt::format("{}, before {} {} at step {}.", lead, who(second),
                                 deed(second, true), at(second))
                   : fmt::format("{}, before {} could {}.", lead, who(second), deed(second, false));
    }

    const Diagnosis& diagnosis_;
    const Decision& decision_;
    const History& run_;
    const vm::Machine& machine_;
    /// The second access is part of the run, and not just what would have come next.
    bool has_happened_;
};

}  // namespace

std::vector<std::string> explain_decisions(const Diagnosis& diagnosis) {
    std::vector<std::string> sentences;
    sentences.reserve(diagnosis.decisions.size() + 1);
    for (const Decision& decision : diagnosis.decisions)
        sentences.push_back(Teller(diagnosis, decision).tell());
    if (!sentences.empty()) sentences.push_back(tell_otherwise(diagnosis));
    return sentences;
}

}  // namespace interleave::game
