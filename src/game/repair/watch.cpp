#include "game/repair/watch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "game/play/run.hpp"
#include "game/repair/live_values.hpp"
#include "game/repair/refusal.hpp"
#include "game/repair/shadow.hpp"
#include "game/words/names.hpp"
#include "game/words/step_text.hpp"
#include "lang/program/value_text.hpp"

namespace interleave::game {
namespace {

using DeedKind = Deed::Kind;
using lang::OpCode;
using Memory = Behaviour::Memory;

/// The usual reason why a thread's work goes undone, as a sentence; empty if there was none.
std::string failed_swap_in(const vm::Machine& machine, const vm::Schedule& schedule) {
    Run run(machine);
    std::string sentence;
    for (const vm::Move move : schedule) {
        if (!run.is_legal(move)) break;
        const vm::State before = run.state();
        run.play(move);
        if (const std::string failure = failed_swap_text(run.past().back(), {machine, before});
            !failure.empty())
            sentence = fmt::format(
                "In one run, the swap by {} {}. If that change is still needed, it has to try "
                "again. ",
                thread_name(machine, move.thread), failure);
    }
    return sentence;
}

std::set<Strand> strands_of(const Role& role) {
    std::set<Strand> strands{{DeedKind::Milestone}};
    for (const lang::Op& op : role.code.ops) {
        const std::optional<DeedKind> kind = deed_of(op);
        if (!kind || (kind == DeedKind::Operation && !role.use_of(op).is_kept)) continue;
        for (const PartId part : role.use_of(op).parts) {
            if (has_target(op.code)) strands.insert({*kind, part});
        }
        if (!has_target(op.code) && kind != DeedKind::Creation) strands.insert({*kind});
    }
    return strands;
}

bool creates_threads(const lang::Routine& code) {
    return std::ranges::contains(code.ops, OpCode::ReserveThread, &lang::Op::code);
}

void see(const Act& act, Sight& sight) {
    if (!act.cell) return;
    const auto at = std::ranges::lower_bound(sight, act.cell->spot, {}, &Seen::spot);
    (at != sight.end() && at->spot == act.cell->spot ? *at : *sight.insert(at, {*act.cell})).value =
        act.value;
}

/// What a function of two numbers has given.
class Answers {
public:
    template <typename Find>
    std::uint32_t of(std::uint32_t first, std::uint32_t second, const Find& find) {
        const std::uint64_t key = std::uint64_t{first} << 32U | second;
        const auto found = known_.find(key);
        return found != known_.end() ? found->second : known_.emplace(key, find()).first->second;
    }

private:
    std::unordered_map<std::uint64_t, std::uint32_t> known_;
};

/// One thread of a repair, watched by its shadows. All is numbered, since few sets of places meet
/// few turns very many times.
class Watch {
public:
    Watch(const Work& work, const Behaviour& repair, const Atlas& atlas, ThreadId thread)
        : work_(work),
          repair_(repair),
          repaired_(repair.machine().program()),
          thread_(thread),
          code_(repaired_.thread(thread).code),
          role_(*work.role_of(repaired_.thread(thread))),
          atlas_(atlas),
          lens_(atlas, work.known()),
          live_(find_live_values(code_)),
          turns_of_edges_(repair.edges().size()) {
        std::set<Strand> strands = strands_of(role_);
        for (const Role& other : work.roles()) {
            if (other.start != 0 && (creates_threads(code_) || creates_threads(role_.code)))
                strands.insert({DeedKind::Creation, {}, other.start});
        }
        for (const PartId part : work.followed()) {
            if (does_write(part)) strands.insert({DeedKind::Write, part});
        }
        for (const Deed& deed : repair.distinct_deeds()) {
            const std::optional<Atlas::Cell> cell =
                deed.thread == thread && deed.address ? atlas.cell_at(*deed.address) : std::nullopt;
            if (cell && deed.kind == DeedKind::Read)
                read_in_[deed.op->statement].push_back(cell->spot);
            if (cell && deed.kind == DeedKind::Write && work.followed().contains(cell->part))
                strands.insert({DeedKind::Write, cell->part});
        }
        std::vector<Word> company;
        followers_.reserve(strands.size());
        for (const Strand strand : strands) {
            Follower& follower =
                followers_.emplace_back(Shadow(work, role_, strand, repaired_, thread));
            company.push_back(follower.number_of(follower.shadow.start()));
        }
        (void)remember(company);
    }

    void check() {
        const lang::Thread& thread = repaired_.thread(thread_);
        if (repair_.view(0).finished(thread_) && !thread.handler && thread.start == 0 &&
            after_turn(0, number_of({Act{{DeedKind::Finish}}}, 0)) == kBroken)
            throw RuleBroken(complaint_, place_);
        const Behaviour::Trail trail = repair_.search(
            [&](Memory memory, const Behaviour::Edge& edge) { return observe(memory, edge); },
            [](Memory memory, Behaviour::Node) { return memory == kBroken; },
            [&](Memory earlier, Memory later) {
                return later != kBroken && covers(earlier, later);
            });
        if (trail.is_found)
            throw RuleBroken(failed_swap_in(repair_.machine(), trail.schedule) + complaint_, place_,
                             trail.schedule);
    }

private:
    static constexpr Memory kBroken = UINT32_MAX;
    /// In place of a set of places that was too large to follow.
    static constexpr std::uint32_t kAnywhere = UINT32_MAX - 1;
    static constexpr std::uint32_t kNoTurn = UINT32_MAX;

    /// What the thread does along an edge, and what it sees before that.
    struct Turn {
        std::vector<Act> acts;
        Sight sight;
    };
    struct Follower {
        Shadow shadow;
        std::map<Shadow::Places, std::uint32_t> numbers{};
        std::vector<const Shadow::Places*> sets{};
        /// For a set and a turn, the next set.
        Answers moves{};
        /// For two sets, whether the second includes the first.
        Answers inclusions{};

        std::uint32_t number_of(Shadow::Places places) {
            const auto [entry, is_new] =
                numbers.try_emplace(std::move(places), static_cast<std::uint32_t>(sets.size()));
            if (is_new) sets.push_back(&entry->first);
            return entry->second;
        }
    };

    /// A company has the number of each follower's set.
    Memory remember(const std::vector<Word>& company) {
        const auto [memory, is_new] = company_numbers_.insert(company);
        if (is_new) companies_.emplace_back(company.begin(), company.end());
        return memory;
    }

    /// Shadows that are in fewer places find fault with all that the others would.
    bool covers(Memory earlier, Memory later) {
        for (std::size_t i = 0; i < followers_.size(); ++i) {
            const std::uint32_t few = companies_[earlier][i];
            const std::uint32_t many = companies_[later][i];
            if (few == many || many == kAnywhere) continue;
            const std::vector<const Shadow::Places*>& sets = followers_[i].sets;
            if (few == kAnywhere || sets[few]->size() >= sets[many]->size() ||
                followers_[i].inclusions.of(few, many, [&] {
                    return std::ranges::includes(*sets[many], *sets[few]) ? 1U : 0U;
                }) == 0)
                return false;
        }
        return true;
    }

    /// Empty if the deed is of no account.
    [[nodiscard]] std::optional<Act> act_of(const Deed& deed) {
        Act act{{deed.kind}, deed.op, {}, deed.value};
        if (deed.address) {
            act.cell = atlas_.cell_at(*deed.address);
            if (!act.cell) return std::nullopt;
            act.strand.part = act.cell->part;
        }
        switch (deed.kind) {
            case DeedKind::Read:
            case DeedKind::Write:
                if (!work_.known().contains(act.cell->part)) return std::nullopt;
                act.value = atlas_.value_in(*act.cell, deed.value);
                act.is_extra = deed.prepares || role_.open_parts.contains(act.cell->part);
                // What is copied by the byte is seen when the shadows next look.
                if (act.cell->address != *deed.address &&
                    (act.is_extra || deed.kind == DeedKind::Read || does_write(act.cell->part)))
                    act = {{DeedKind::Read}, deed.op};
                return act;
            case DeedKind::Stop:
                if (role_.may_be_stopped) return std::nullopt;
                return act;
            case DeedKind::Creation: {
                const auto made =
                    std::ranges::find(repaired_.threads, deed.value, &lang::Thread::start);
                act.strand.start = work_.role_of(*made)->start;
                return act;
            }
            // A repair may check, lock and signal more than the original did.
            case DeedKind::Assertion:
                act.is_live = live_[static_cast<std::size_t>(deed.op - code_.ops.data())];
                act.read = read_in_[deed.op->statement];
                [[fallthrough]];
            case DeedKind::Operation: act.is_extra = true; break;
            default: break;
        }
        const auto follows = [&](const Follower& each) {
            return each.shadow.follows(act.strand, act.op);
        };
        return std::ranges::any_of(followers_, follows) ? std::optional(act) : std::nullopt;
    }

    [[nodiscard]] bool does_write(PartId part) const {
        return std::ranges::any_of(role_.code.ops, [&](const lang::Op& op) {
            return writes_memory(op.code) && role_.use_of(op).parts.contains(part);
        });
    }

    std::uint32_t number_of(const std::vector<Act>& acts, Behaviour::Node node) {
        if (acts.empty()) return kNoTurn;
        lens_.look(repair_.view(node), thread_, sight_);
        key_.assign({static_cast<Word>(sight_.size())});
        for (const Seen& seen : sight_) key_.insert(key_.end(), {seen.spot, seen.value});
        for (const Act& act : acts)
            key_.insert(key_.end(),
                        {static_cast<Word>(act.strand.kind) * 2 + (act.is_extra ? 1 : 0),
                         act.op != nullptr ? act.op - code_.ops.data() : 0,
                         act.cell ? act.cell->spot : 0, act.value});
        const auto [number, is_new] = turn_numbers_.insert(key_);
        if (is_new) turns_.push_back({acts, sight_});
        return number;
    }

    Memory observe(Memory memory, const Behaviour::Edge& edge) {
        std::optional<std::uint32_t>& turn =
            turns_of_edges_[static_cast<std::size_t>(&edge - repair_.edges().data())];
        if (!turn) {
            acts_.clear();
            for (const Deed& deed : repair_.deeds(edge)) {
                if (deed.thread != thread_) continue;
                if (const std::optional<Act> act = act_of(deed)) acts_.push_back(*act);
            }
            turn = number_of(acts_, edge.from);
        }
        if (turn == kNoTurn) return memory;
        return moves_.of(memory, *turn, [&] { return after_turn(memory, *turn); });
    }

    Memory after_turn(Memory memory, std::uint32_t turn) {
        std::vector<Word> company;
        for (Follower& follower : followers_) {
            const std::uint32_t set = companies_[memory][company.size()];
            const auto find = [&] { return follow(follower, *follower.sets[set], turns_[turn]); };
            company.push_back(set == kAnywhere ? set : follower.moves.of(set, turn, find));
            if (company.back() == kBroken) return kBroken;
        }
        return remember(company);
    }

    std::uint32_t follow(Follower& follower, Shadow::Places places, const Turn& turn) {
        const Shadow& shadow = follower.shadow;
        Sight sight = turn.sight;
        for (const Act& act : turn.acts) {
            const DeedKind kind = act.strand.kind;
            const bool is_followed = shadow.follows(act.strand, act.op);
            // Else `main` could be thought to check its results before it has made its threads.
            if (kind == DeedKind::Creation && !is_followed) continue;
            if (kind == DeedKind::Read) see(act, sight);
            if (!shadow.look(places, sight)) return kAnywhere;
            if (is_followed) {
                Shadow::Places next = shadow.after(places, act, sight);
                if (next.empty() && !act.is_extra) {
                    complain(shadow, places, act, sight);
                    return kBroken;
                }
                places = std::move(next);
            }
            // A loose write may give any value, so also the one that was there.
            const bool rewrites = kind == DeedKind::Read && act.cell &&
                                  writes_memory(act.op->code) &&
                                  shadow.strand().kind == DeedKind::Write;
            if (kind == DeedKind::Write || rewrites) shadow.note_write(places, act.cell->part);
            if (kind != DeedKind::Write) continue;
            see(act, sight);
            // The original may go on to fill in what it has just linked.
            const bool looks_again = lang::is_pointer(act.value) && shadow.strand().kind == kind;
            if (looks_again && !shadow.look(places, sight)) return kAnywhere;
        }
        return follower.number_of(std::move(places));
    }

    [[nodiscard]] std::string text_of(Word value, const Act& act) const {
        if (lang::is_pointer(value)) return "another pointer";
        return repair_.machine().scalar_at(act.cell->address) == act.cell->scalar
                   ? cell_value(repair_.machine(), act.cell->address, value)
                   : lang::value_text(repaired_, value, act.cell->scalar);
    }

    [[nodiscard]] std::string what_it_does(const Act& act) const {
        const vm::Machine& machine = repair_.machine();
        const std::string name = code_span(
            repair_.threads_named(role_.name).size() == 1 ? role_.name : machine.name_of(thread_));
        if (act.strand.kind == DeedKind::Stop) return name + " can be cut off by an exit";
        if (act.strand.kind == DeedKind::Finish)
            return name + " can finish" + (act.value != 0 ? " with a status of failure" : "");
        const std::string lead = fmt::format("On {}, {} ", repaired_.line_text(act.op->span), name);
        if (act.op->code == OpCode::Repeat) return lead + "can go round a loop that has no way out";
        if (act.strand.kind != DeedKind::Write)
            return lead + "can get to " + source_quote(machine, act.op->span);
        const std::string cell = cell_name(machine, act.cell->address);
        return lead + (lang::is_pointer(act.value) || !lang::is_integer(act.cell->scalar)
                           ? "can change " + cell
                           : fmt::format("can set {} to {}", cell, text_of(act.value, act)));
    }

    void complain(const Shadow& shadow, const Shadow::Places& places, const Act& act,
                  const Sight& sight) {
        const DeedKind kind = act.strand.kind;
        place_ = act.op != nullptr ? act.op->span : code_.span;
        const auto last_at = [&](const auto& fits) {
            const auto found =
                std::find_if(places.rbegin(), places.rend(),
                             [&](const Shadow::Place& place) { return fits(shadow.op_at(place)); });
            return found != places.rend() ? &*found : nullptr;
        };
        const Shadow::Place* owed = last_at([&](const lang::Op& op) {
            return shadow.stops_at(op) && (kind != DeedKind::Write || !role_.use_of(op).prepares);
        });
        const bool could_end = last_at(is_last) != nullptr;
        const Shadow::Place* test =
            last_at([](const lang::Op& op) { return reads_memory(op.code); });
        const lang::Op* op = owed != nullptr ? &shadow.op_at(*owed) : nullptr;
        std::string difference = ", which the original does not do there";
        if (op == nullptr && !could_end && test != nullptr && kind != DeedKind::Write) {
            difference = ", while the original would still be waiting at " +
                         work_.statement_text(role_, shadow.op_at(*test));
        } else if (op != nullptr && kind == DeedKind::Write && writes_memory(op->code)) {
            const std::optional<Word> value =
                shadow.value_written(*owed, seen_at(sight, act.cell->spot));
            const bool differs = value && value != act.value && value != kSomewhere;
            difference =
                fmt::format(", where {} would {}", work_.statement_text(role_, *op),
                            differs ? "store " + text_of(*value, act) : "write somewhere else");
        } else if (op != nullptr && !could_end) {
            difference = fmt::format(" without {}{}", op->code == OpCode::Check ? "passing " : "",
                                     work_.statement_text(role_, *op));
        }
        const bool hides_waiting = kind == DeedKind::Milestone && could_end;
        complaint_ =
            fmt::format("{}{}. {}", what_it_does(act), difference,
                        hides_waiting ? "That would only hide its waiting." : kWorkMustStay);
    }

    const Work& work_;
    const Behaviour& repair_;
    const lang::Program& repaired_;
    ThreadId thread_;
    const lang::Routine& code_;
    const Role& role_;
    const Atlas& atlas_;
    Lens lens_;
    std::vector<bool> live_;
    std::map<lang::StatementId, std::vector<Spot>> read_in_;
    std::vector<Follower> followers_;
    prover::StateStore company_numbers_;
    std::vector<std::vector<std::uint32_t>> companies_;
    prover::StateStore turn_numbers_;
    std::vector<Turn> turns_;
    /// Empty until it is needed.
    std::vector<std::optional<std::uint32_t>> turns_of_edges_;
    /// For a memory and a turn, the next memory.
    Answers moves_;
    std::vector<Word> key_;
    std::vector<Act> acts_;
    Sight sight_;
    std::string complaint_;
    lang::Span place_;
};

}  // namespace

void watch_thread(const Work& work, const Behaviour& repair, const Atlas& atlas, ThreadId thread) {
    Watch(work, repair, atlas, thread).check();
}

}  // namespace interleave::game
