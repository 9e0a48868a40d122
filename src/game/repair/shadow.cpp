#include "game/repair/shadow.hpp"

#include <algorithm>
#include <span>
#include <string_view>
#include <utility>

#include "lang/text/plain_text.hpp"
#include "vm/private_ops.hpp"

namespace interleave::game {
namespace {

using lang::Op;
using lang::OpCode;
using Frame = std::vector<std::optional<Word>>;
using DeedKind = Deed::Kind;

constexpr std::size_t kMostPlaces = 2000;
constexpr int kMostWritesAhead = 16;

std::optional<Word> value_of(const lang::Operand& operand, const Frame& frame) {
    return operand.in_frame() ? frame[static_cast<std::size_t>(operand.value)] : operand.value;
}

std::vector<Word> known_words(const Frame& frame) {
    std::vector<Word> words;
    words.reserve(frame.size());
    for (const std::optional<Word>& slot : frame) words.push_back(slot.value_or(0));
    return words;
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

}  // namespace

Shadow::Shadow(const vm::Machine& original, ThreadId thread, Strand strand,
               const std::set<VariableId>& work, const std::vector<int>& locked)
    : original_(original),
      code_(original.program().thread(thread).code),
      strand_(strand),
      work_(work),
      locked_(locked) {}

Shadow::Places Shadow::start() const {
    return {{code_.entry, Frame(code_.frame_size(), 0)}};
}

bool Shadow::follows(DeedKind kind, const Op* op, std::optional<vm::Cell> cell) const {
    // Where a lock is taken or given up is the repairer's to move, within a lap.
    if (kind == DeedKind::Milestone)
        return strand_.kind != DeedKind::Operation || op->code == OpCode::Repeat;
    return kind == DeedKind::Finish ||
           (kind == strand_.kind &&
            (cell ? std::optional(cell->variable) : std::nullopt) == strand_.variable);
}

bool Shadow::stops_at(const Op& op) const {
    const std::optional<DeedKind> kind = writes_memory(op.code) ? DeedKind::Write : deed_of(op);
    if (op.code == OpCode::End) return true;
    if (!kind ||
        !follows(*kind, &op,
                 has_target(op.code) ? std::optional(vm::Cell{op.target.variable}) : std::nullopt))
        return false;
    return kind != DeedKind::Operation ||
           (!op.glued && op.code != OpCode::Relock &&
            std::ranges::binary_search(locked_, original_.program().line_of(op.span)));
}

std::optional<vm::Address> Shadow::target_of(const Place& place) const {
    const Op& op = op_at(place);
    const std::optional<Word> index = value_of(op.target.index, place.frame);
    if (!index || static_cast<std::uint64_t>(*index) >=
                      original_.program().variable(op.target.variable).length())
        return std::nullopt;
    return original_.layout().address({op.target.variable, static_cast<std::uint32_t>(*index)});
}

std::optional<Word> Shadow::value_there(const Place& place, const Sight& sight) const {
    const std::optional<vm::Address> target = target_of(place);
    const auto found = target ? sight.find(*target) : sight.end();
    return found != sight.end() ? std::optional(found->second) : std::nullopt;
}

std::optional<Word> Shadow::value_written(const Place& place, const Sight& sight) const {
    const Op& op = op_at(place);
    if (!is_atomic_update(op.code)) return value_of(op.a, place.frame);
    const std::optional<Word> old = value_there(place, sight);
    if (!old || !value_of(op.a, place.frame) || !value_of(op.b, place.frame)) return std::nullopt;
    return vm::updated_value(op, known_words(place.frame).data(), *old);
}

Shadow::Place Shadow::moved(Place place, lang::Pc pc, std::optional<Word> result) const {
    if (const Op& op = op_at(place); op.result.in_frame())
        place.frame[static_cast<std::size_t>(op.result.value)] = result;
    // As the machine does, so that equal situations are equal.
    const Op& next = code_.ops[pc];
    std::fill(place.frame.begin() + next.live_locals, place.frame.begin() + code_.local_slots, 0);
    for (std::uint32_t number = 0; number < code_.registers; ++number) {
        if ((next.live_registers >> number & 1U) == 0) place.frame[code_.local_slots + number] = 0;
    }
    place.pc = pc;
    return place;
}

void Shadow::step_privately(Place place, std::vector<Place>& into) const {
    const Op& op = op_at(place);
    const bool is_array = op.code == OpCode::LocalLoad || op.code == OpCode::LocalStore ||
                          op.code == OpCode::LocalFill;
    const std::optional<Word> index = value_of(op.target.index, place.frame);
    if (is_array) {
        const std::span<std::optional<Word>> array =
            std::span(place.frame).subspan(static_cast<std::size_t>(op.a.value), op.extent);
        if (index && op.code != OpCode::LocalFill &&
            static_cast<std::uint64_t>(*index) >= op.extent)
            return;
        if (op.code == OpCode::LocalLoad)
            return into.push_back(moved(place, op.next, index ? array[*index] : std::nullopt));
        const std::optional<Word> value = index ? value_of(op.b, place.frame) : std::nullopt;
        std::ranges::fill(index && op.code == OpCode::LocalStore ? array.subspan(*index, 1) : array,
                          value);
        return into.push_back(moved(place, op.next, {}));
    }
    if (!value_of(op.a, place.frame) || !value_of(op.b, place.frame) || !index) {
        if (op.code == OpCode::Branch) into.push_back(moved(place, op.alternative, {}));
        return into.push_back(moved(place, op.next, {}));
    }
    std::vector<Word> words = known_words(place.frame);
    const auto [next, cause, overflowed] = vm::run_private(op, words.data());
    if (cause == vm::Cause::None) into.push_back(moved(place, next, op.result.read(words.data())));
}

void Shadow::step(const Place& place, const Sight& sight, std::vector<Place>& into) const {
    const Op& op = op_at(place);
    const std::optional<Word> seen =
        reads_memory(op.code) || writes_memory(op.code) ? value_there(place, sight) : std::nullopt;
    const bool keeps_pace = strand_.kind == DeedKind::Assertion && writes_memory(op.code) &&
                            work_.contains(op.target.variable);
    if (stops_at(op) || keeps_pace) {
        // A write that changes nothing is no deed; nor is a try that fails.
        const std::optional<Word> written =
            writes_memory(op.code) ? value_written(place, sight) : std::nullopt;
        if (writes_memory(op.code) && (!seen || !written || seen == written))
            into.push_back(moved(place, op.next, seen));
        if (has(op.code, lang::Trait::Tries)) into.push_back(moved(place, op.next, 0));
        if (keeps_pace && place.writes_ahead > 0)
            --into.emplace_back(moved(place, op.next, std::nullopt)).writes_ahead;
    } else if (is_private(op.code)) {
        step_privately(place, into);
    } else {
        into.push_back(moved(place, op.next, seen));
    }
}

bool Shadow::look(Places& places, const Sight& sight) const {
    for (std::vector<Place> pending(places.begin(), places.end()), next;
         !pending.empty() && places.size() <= kMostPlaces;) {
        next.clear();
        step(pending.back(), sight, next);
        pending.pop_back();
        for (Place& place : next) {
            if (places.insert(place).second) pending.push_back(std::move(place));
        }
    }
    return places.size() <= kMostPlaces;
}

void Shadow::note_write(Places& places, VariableId variable) const {
    if (strand_.kind != DeedKind::Assertion || !work_.contains(variable)) return;
    for (Place place : std::exchange(places, {})) {
        place.writes_ahead = std::min(place.writes_ahead + 1, kMostWritesAhead);
        places.insert(std::move(place));
    }
}

bool Shadow::matches(const Place& place, const Deed& deed, std::optional<vm::Cell> cell,
                     const lang::Program& repaired, const Sight& sight) const {
    const Op& op = op_at(place);
    if (deed.kind == DeedKind::Finish || op.code == OpCode::End)
        return deed.kind == DeedKind::Finish && op.code == OpCode::End;
    if (!stops_at(op) || deed.kind != (writes_memory(op.code) ? DeedKind::Write : deed_of(op)))
        return false;
    const auto agrees = [](std::optional<Word> own, Word other) {
        return own.value_or(other) == other;
    };
    if (cell && !agrees(value_of(op.target.index, place.frame), cell->element)) return false;
    switch (deed.kind) {
        case DeedKind::Write: return agrees(value_written(place, sight), deed.value);
        case DeedKind::Assertion: return value_of(op.a, place.frame) != 0;
        case DeedKind::Milestone:
            return op.code == deed.op->code &&
                   (!enters_section(op.code) ||
                    original_.program().sections[op.extent] == repaired.sections[deed.op->extent]);
        case DeedKind::Work: {
            const auto name = [](std::string_view call) {
                return call.substr(0, call.find_first_of("( "));
            };
            return name(original_.program().source.text(op.span)) ==
                   name(repaired.source.text(deed.op->span));
        }
        default:
            return plain_form(op.code) == plain_form(deed.op->code) &&
                   ((op.code != OpCode::Send && op.code != OpCode::PushEnd) ||
                    agrees(value_of(op.a, place.frame), deed.value));
    }
}

Shadow::Places Shadow::after(const Places& places, const Deed& deed, std::optional<vm::Cell> cell,
                             const lang::Program& repaired, const Sight& sight) const {
    // A repair may check, lock and signal more than the original did.
    Places next =
        deed.kind == DeedKind::Assertion || deed.kind == DeedKind::Operation ? places : Places();
    for (const Place& place : places) {
        if (!matches(place, deed, cell, repaired, sight)) continue;
        // A handler runs again.
        if (deed.kind == DeedKind::Finish) return start();
        next.insert(moved(place, op_at(place).next,
                          deed.kind == DeedKind::Write ? value_there(place, sight) : std::nullopt));
    }
    return next;
}

}  // namespace interleave::game
