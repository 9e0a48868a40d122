#include "game/repair/shadow.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <string_view>
#include <tuple>
#include <utility>

#include "vm/private_ops.hpp"

namespace interleave::game {
namespace {

using lang::Op;
using lang::OpCode;
using Frame = Shadow::Frame;
using DeedKind = Deed::Kind;

constexpr std::size_t kMostPlaces = 2000;
constexpr std::size_t kMostCallers = 32;
/// After so many ways round one loop, it forgets what differs between them.
constexpr int kLapsToldApart = 64;
constexpr int kMostWritesAhead = 16;

std::optional<Word> value_of(const lang::Operand& operand, const Frame& frame) {
    if (operand.in_frame()) return frame[static_cast<std::size_t>(operand.value)];
    return lang::is_unwritten(operand.value) ? std::nullopt : std::optional(operand.value);
}

std::optional<Word> value_of(const Seen* cell) {
    return cell == nullptr || lang::is_unwritten(cell->value) ? std::nullopt
                                                              : std::optional(cell->value);
}

std::vector<Word> known_words(const Frame& frame) {
    std::vector<Word> words;
    words.reserve(frame.size());
    for (const std::optional<Word>& slot : frame) words.push_back(slot.value_or(0));
    return words;
}

bool could_be(std::optional<Word> own, Word other) {
    return own.value_or(other) == other ||
           ((own == kSomewhere || other == kSomewhere) && own != 0 && other != 0);
}

bool is_end(DeedKind kind) {
    return kind == DeedKind::Finish || kind == DeedKind::Stop;
}

/// Ways of doing one thing to an object.
OpCode plain_form(OpCode code) {
    switch (code) {
        case OpCode::TryLock:
        case OpCode::Relock: return OpCode::Lock;
        case OpCode::BinarySignal: return OpCode::SemaphoreSignal;
        case OpCode::BinaryWait:
        case OpCode::SemaphoreTryWait:
        case OpCode::SemaphoreTimedWait: return OpCode::SemaphoreWait;
        default: return code;
    }
}

void forget_differences(Frame& frame, const Frame& other) {
    for (std::size_t slot = 0; slot < frame.size(); ++slot) {
        if (frame[slot] != other[slot]) frame[slot].reset();
    }
}

}  // namespace

Shadow::Places Shadow::start() const {
    Frame frame(role_.code.frame_size(), 0);
    std::fill_n(frame.begin(), role_.code.parameters, std::nullopt);
    return {{role_.code.entry, std::move(frame)}};
}

bool Shadow::follows(Strand strand, const Op* op) const {
    // Where a lock is taken or given up is the repairer's to move, within a lap.
    if (strand.kind == DeedKind::Milestone)
        return strand_.kind != DeedKind::Operation || op->code == OpCode::Repeat;
    return is_end(strand.kind) || strand == strand_;
}

bool Shadow::stops_at(const Op& op) const {
    const OpUse& use = role_.use_of(op);
    const std::optional<DeedKind> kind = writes_memory(op.code) ? DeedKind::Write : deed_of(op);
    if (kind == DeedKind::Milestone) return follows({}, &op);
    if (kind != strand_.kind || (kind == DeedKind::Operation && !use.is_kept)) return false;
    return has_target(op.code) ? strand_.part && use.parts.contains(*strand_.part) : !strand_.part;
}

std::optional<Spot> Shadow::target_of(const Place& place) const {
    const lang::Place& target = op_at(place).target;
    const lang::Variable& variable = work_.original().program().variable(target.variable);
    const std::optional<Word> index = value_of(target.index, place.frame);
    if (!index || index == kSomewhere) return std::nullopt;
    if (variable.is_indirect) return lang::advanced(*index, target.offset, 1);
    if (static_cast<std::uint64_t>(*index) >= variable.length()) return std::nullopt;
    return work_.atlas().cell_of({target.variable, static_cast<std::uint32_t>(*index)}).spot;
}

Shadow::Place Shadow::aimed_at(Place place, Spot spot) const {
    const lang::Place& target = op_at(place).target;
    const lang::Variable& variable = work_.original().program().variable(target.variable);
    if (target.index.in_frame())
        place.frame[static_cast<std::size_t>(target.index.value)] =
            variable.is_indirect ? spot - target.offset
                                 : lang::offset_of(spot) / variable.declared->element().size();
    return place;
}

std::optional<Word> Shadow::value_written(const Place& place, const Seen* cell) const {
    const Op& op = op_at(place);
    const std::optional<Word> a = value_of(op.a, place.frame);
    if (!is_atomic_update(op.code)) return a;
    const std::optional<Word> old = value_of(cell);
    if (!old || !a || !value_of(op.b, place.frame)) return std::nullopt;
    if (op.code == OpCode::CompareAndSwap && (a == kSomewhere || old == kSomewhere))
        return std::nullopt;
    return vm::updated_value(op, known_words(place.frame).data(), *old);
}

Shadow::Place Shadow::moved(Place place, lang::Pc pc, std::optional<Word> result) const {
    const lang::Routine& code = role_.code;
    if (const Op& op = op_at(place); op.result.in_frame())
        place.frame[static_cast<std::size_t>(op.result.value)] = result;
    // As the machine does, so that equal situations are equal.
    const Op& next = code.ops[pc];
    std::fill(place.frame.begin() + next.live_locals, place.frame.begin() + code.local_slots, 0);
    for (std::uint32_t number = 0; number < code.registers; ++number) {
        if ((next.live_registers >> number & 1U) == 0) place.frame[code.local_slots + number] = 0;
    }
    place.pc = pc;
    return place;
}

void Shadow::step_privately(Place place, std::vector<Place>& into) const {
    const Op& op = op_at(place);
    const std::optional<Word> a = value_of(op.a, place.frame);
    const std::optional<Word> b = value_of(op.b, place.frame);
    const std::optional<Word> index = value_of(op.target.index, place.frame);
    if (op.code == OpCode::LocalLoad || op.code == OpCode::LocalStore ||
        op.code == OpCode::LocalFill) {
        const std::span<std::optional<Word>> array =
            std::span(place.frame).subspan(static_cast<std::size_t>(op.a.value), op.extent);
        if (index && op.code != OpCode::LocalFill &&
            static_cast<std::uint64_t>(*index) >= op.extent)
            return;
        if (op.code == OpCode::LocalLoad)
            return into.push_back(moved(place, op.next, index ? array[*index] : std::nullopt));
        std::ranges::fill(index && op.code == OpCode::LocalStore ? array.subspan(*index, 1) : array,
                          index ? b : std::nullopt);
        return into.push_back(moved(std::move(place), op.next));
    }
    if (op.code == OpCode::Index && a == kSomewhere)
        return into.push_back(moved(std::move(place), op.next, a));
    // Such a pointer can be copied, and told from null.
    const bool is_vague = (a == kSomewhere && b != 0) || (b == kSomewhere && a != 0);
    if (!a || !b || !index || is_vague || role_.use_of(op).is_loose) {
        if (op.code == OpCode::Branch) into.push_back(moved(place, op.alternative));
        return into.push_back(moved(std::move(place), op.next));
    }
    std::vector<Word> words = known_words(place.frame);
    const vm::PrivateResult result = vm::run_private(op, words.data());
    if (result.cause == vm::Cause::None)
        into.push_back(moved(std::move(place), result.next, op.result.read(words.data())));
}

void Shadow::step_on(const Place& place, const Seen& cell, std::vector<Place>& into) const {
    const Op& op = op_at(place);
    const OpUse& use = role_.use_of(op);
    const bool keeps_pace = strand_.kind == DeedKind::Assertion && !use.is_loose &&
                            work_.followed().contains(cell.part);
    if (!writes_memory(op.code) || (!keeps_pace && strand_ != Strand{DeedKind::Write, cell.part}))
        return into.push_back(moved(place, op.next, value_of(&cell)));
    const std::optional<Word> written = value_written(place, &cell);
    const lang::BlockId block = lang::block_of(cell.spot);
    // A write that changes nothing is no deed, and one of the repair's may do for many loose ones.
    if (!written || written == cell.value || (use.is_loose && place.writes_ahead > 0) ||
        (use.prepares && maker_of(block) == thread_ && site_of(block) != lang::kConsoleSite))
        into.push_back(moved(place, op.next, value_of(&cell)));
    if (keeps_pace && place.writes_ahead > 0)
        --into.emplace_back(moved(place, op.next)).writes_ahead;
}

void Shadow::step_in_memory(const Place& place, const Sight& sight,
                            std::vector<Place>& into) const {
    const Op& op = op_at(place);
    const OpUse& use = role_.use_of(op);
    const bool is_indirect = work_.original().program().variable(op.target.variable).is_indirect;
    const bool may_be_unseen =
        use.strays || use.parts.empty() || !std::ranges::includes(work_.known(), use.parts);
    if (const std::optional<Spot> spot = target_of(place)) {
        const Seen* cell = seen_at(sight, *spot);
        if (cell != nullptr && (!is_indirect || size_of(cell->scalar) == size_of(op.scalar)))
            return step_on(place, *cell, into);
        // Else the pointer is null, or its block has gone.
        if (cell != nullptr || may_be_unseen || !is_indirect) into.push_back(moved(place, op.next));
        return;
    }
    const bool is_new_block = value_of(op.target.index, place.frame) == kSomewhere;
    if (may_be_unseen || (use.prepares && (is_new_block || writes_memory(op.code))))
        return into.push_back(moved(place, op.next));
    for (const Seen& cell : sight) {
        if (use.parts.contains(cell.part)) step_on(aimed_at(place, cell.spot), cell, into);
    }
}

void Shadow::step(Place place, const Sight& sight, std::vector<Place>& into) const {
    const Op& op = op_at(place);
    if (reads_memory(op.code) || writes_memory(op.code)) return step_in_memory(place, sight, into);
    const std::optional<Word> a = value_of(op.a, place.frame);
    if (stops_at(op)) {
        // A try that fails is no deed; nor is freeing nothing, or creating some other thread.
        if (has(op.code, lang::Trait::Tries)) into.push_back(moved(place, op.next, 0));
        if ((op.code == OpCode::Free && a.value_or(0) == 0) ||
            (op.code == OpCode::ReserveThread && a != strand_.start))
            into.push_back(moved(place, op.next));
        return;
    }
    if (is_private(op.code)) return step_privately(std::move(place), into);
    switch (op.code) {
        case OpCode::Call: {
            Place callee{op.alternative, Frame(place.frame.size(), 0), place.callers,
                         place.writes_ahead};
            callee.callers.emplace_back(place.pc, place.frame);
            for (std::size_t i = 0; i < op.arguments.size(); ++i)
                callee.frame[i] = value_of(op.arguments[i], place.frame);
            return into.push_back(std::move(callee));
        }
        case OpCode::Return: {
            Place caller = place;
            std::tie(caller.pc, caller.frame) = place.callers.back();
            caller.callers.pop_back();
            return into.push_back(moved(caller, op_at(caller).next, a));
        }
        case OpCode::Expose:
            return into.push_back(moved(place, op.next,
                                        a && !lang::is_pointer(*a)
                                            ? std::optional(vm::exposed(*a, op.scalar))
                                            : std::nullopt));
        case OpCode::End:
        case OpCode::Exit:
        case OpCode::Refuse:
        case OpCode::Undefined:
        case OpCode::BadCall: return;
        default:
            into.push_back(moved(
                place, op.next,
                has(op.code, lang::Trait::MakesBlock) ? std::optional(kSomewhere) : std::nullopt));
    }
}

bool Shadow::rests_at(const Op& op) const {
    if (!reads_memory(op.code) && !writes_memory(op.code)) return is_last(op) || stops_at(op);
    if (work_.original().program().variable(op.target.variable).is_indirect) return true;
    return work_.known().contains(*role_.use_of(op).parts.begin()) &&
           (reads_memory(op.code) || strand_.kind == DeedKind::Assertion || stops_at(op));
}

bool Shadow::look(Places& places, const Sight& sight) const {
    std::vector<Place> pending;
    for (const Place& place : places) step(place, sight, pending);
    std::erase_if(places, [&](const Place& place) { return !rests_at(op_at(place)); });
    // Where ways part or turn back, so that each is followed once.
    Places passed;
    std::map<lang::Pc, int> laps;
    while (!pending.empty()) {
        Place place = std::move(pending.back());
        pending.pop_back();
        if (places.size() + passed.size() > kMostPlaces || place.callers.size() > kMostCallers)
            return false;
        const Op& op = op_at(place);
        Places& kept = rests_at(op) ? places : passed;
        if (op.code == OpCode::Repeat && !kept.contains(place) && ++laps[place.pc] > kLapsToldApart)
            forget_differences(place.frame, kept.lower_bound({place.pc, {}})->frame);
        if (&kept == &passed && op.next > place.pc && op.code != OpCode::Repeat &&
            !has_alternative(op.code)) {
            step(std::move(place), sight, pending);
        } else if (const auto [entry, is_new] = kept.insert(std::move(place)); is_new) {
            step(*entry, sight, pending);
        }
    }
    return true;
}

void Shadow::note_write(Places& places, PartId part) const {
    const bool counts = strand_.kind == DeedKind::Assertion
                            ? work_.followed().contains(part)
                            : work_.is_guessed() && strand_ == Strand{DeedKind::Write, part};
    if (!counts) return;
    const int most = strand_.kind == DeedKind::Assertion ? kMostWritesAhead : 1;
    for (Places old = std::exchange(places, {}); !old.empty();) {
        auto entry = old.extract(old.begin());
        entry.value().writes_ahead = std::min(entry.value().writes_ahead + 1, most);
        places.insert(std::move(entry));
    }
}

bool Shadow::matches(const Place& place, const Act& act, const Sight& sight) const {
    const Op& op = op_at(place);
    const std::optional<Word> a = value_of(op.a, place.frame);
    if (is_end(act.strand.kind)) {
        const bool fails = act.value != 0 && !lang::is_unwritten(act.value);
        return is_last(op) && (!a || (a != 0) == fails);
    }
    if (act.strand.kind != (writes_memory(op.code) ? DeedKind::Write : deed_of(op))) return false;
    const std::optional<Spot> spot =
        act.cell && has_target(op.code) ? target_of(place) : std::nullopt;
    if (spot && spot != act.cell->spot) return false;
    // An op that no run of the original came to may work on anything.
    const bool may_be_it =
        act.strand.kind == DeedKind::Write && (spot || role_.use_of(op).parts.empty());
    if (!may_be_it && !stops_at(op)) return false;
    switch (act.strand.kind) {
        case DeedKind::Write:
            return could_be(value_written(place, seen_at(sight, act.cell->spot)), act.value);
        case DeedKind::Assertion: return a != 0 && (act.is_live || !role_.use_of(op).is_live);
        case DeedKind::Creation: return could_be(a, act.strand.start);
        case DeedKind::Milestone:
            return op.code == act.op->code &&
                   (!enters_section(op.code) || work_.original().program().sections[op.extent] ==
                                                    repaired_.sections[act.op->extent]);
        case DeedKind::Work: {
            const auto name = [](std::string_view call) {
                return call.substr(0, call.find_first_of("( "));
            };
            return name(work_.original().program().source.text(op.span)) ==
                   name(repaired_.source.text(act.op->span));
        }
        default:
            return plain_form(op.code) == plain_form(act.op->code) &&
                   ((op.code != OpCode::Send && op.code != OpCode::PushEnd) ||
                    could_be(a, act.value));
    }
}

// One assertion does for the original's next ones too, if it has read all that they do.
void Shadow::pass_merged_assertions(const Place& from, const Act& act, const Sight& sight,
                                    Places& into) const {
    std::vector<Place> next{from};
    bool has_read = false;
    for (std::size_t steps = 0; next.size() == 1 && steps < kMostPlaces; ++steps) {
        const Place place = std::move(next.front());
        const Op& op = op_at(place);
        next.clear();
        if (op.code == OpCode::Check) {
            if (std::exchange(has_read, false) && value_of(op.a, place.frame).value_or(0) != 0)
                next.push_back(*into.insert(moved(place, op.next)).first);
        } else if (op.code == OpCode::Load) {
            has_read = std::ranges::contains(act.read, target_of(place));
            if (has_read) step(place, sight, next);
        } else if (is_private(op.code) || op.code == OpCode::AssertBegin) {
            step(place, sight, next);
        }
    }
}

Shadow::Places Shadow::after(const Places& places, const Act& act, const Sight& sight) const {
    Places next = act.is_extra ? places : Places();
    for (const Place& place : places) {
        if (!matches(place, act, sight)) continue;
        // A handler runs again, and another thread may be created in this one's room.
        if (is_end(act.strand.kind)) return start();
        const lang::Pc pc = op_at(place).next;
        const auto entry = next.insert(act.strand.kind == DeedKind::Write
                                           ? moved(aimed_at(place, act.cell->spot), pc,
                                                   value_of(seen_at(sight, act.cell->spot)))
                                           : moved(place, pc))
                               .first;
        if (act.strand.kind == DeedKind::Assertion)
            pass_merged_assertions(*entry, act, sight, next);
    }
    return next;
}

}  // namespace interleave::game
