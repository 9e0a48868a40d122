// A record is: the number of the thread's own blocks, its words, its cells, the threads that are
// absent, and the fixed locks that it holds.

#include "prover/reduced/codec.hpp"

#include <algorithm>
#include <utility>

#include "prover/folding/footprint.hpp"
#include "vm/primitives/rwlock.hpp"

namespace interleave::prover {
namespace {

constexpr Code kException = Code{1} << 31U;

Code code_of(Word value, Word start) {
    const auto distance =
        static_cast<std::int32_t>(static_cast<Code>(value) - static_cast<Code>(start));
    return static_cast<Code>(distance) << 1U ^ static_cast<Code>(distance >> 31);
}

Word value_of(Code code, Word start) {
    return static_cast<std::int32_t>(static_cast<Code>(start) + (code >> 1U ^ (0U - (code & 1U))));
}

}  // namespace

Codec::Codec(const vm::View& start, const Twins& twins, const LockPlaces& locks, Symmetry symmetry,
             const SiteSet& renamed_sites)
    : machine_(start.machine()),
      twins_(twins),
      locks_(locks),
      renamed_sites_(renamed_sites),
      renames_blocks_(renamed_sites.any()),
      has_exceptions_(!machine_.program().origins.empty()),
      main_manages_alone_(main_manages_alone(machine_)),
      start_(start.state().begin(), start.state().begin() + machine_.layout().shared_size()),
      names_(twins, renamed_sites),
      blocks_(machine_, twins, locks, names_),
      stance_book_(locks),
      members_(machine_.thread_count()),
      own_blocks_(members_.size()) {
    const lang::Program& program = machine_.program();
    for (std::size_t i = 0; i < program.variables.size(); ++i) {
        const lang::Variable& variable = program.variables[i];
        for (std::uint32_t element = 0; element < variable.length() && !variable.site; ++element) {
            const vm::Address address = machine_.layout().address({id_at<VariableId>(i), element});
            if (variable.scalar > lang::Scalar::Int) wide_words_.push_back(address);
            for (const ThreadId thread :
                 variable.type == lang::Type::RwLock ? machine_.threads() : vm::ThreadSet())
                members_[index_of(thread)].cells.push_back(vm::rwlock::holds_of(address, thread));
        }
    }
    for (const ThreadId thread : machine_.threads()) {
        const std::size_t t = index_of(thread);
        const std::size_t first = index_of(twins.of(thread).front());
        if (first == t || (symmetry == Symmetry::BesideOne && first + 1 == t))
            families_.push_back({.first = t, .dead_locals = DeadLocals(start.code(thread))});
        families_.back().is_sorted = ++families_.back().size > 1 && symmetry != Symmetry::None;
        Member& member = members_[t];
        member.family = families_.size() - 1;
        member.read_locks = member.cells.size();
        for (const vm::Address cell : twins.quirks(thread).cells) {
            if (!vm::is_located(cell)) member.cells.push_back(cell);
        }
        if (twins.all().contains(thread) && machine_.uses(lang::OpCode::Join) &&
            (start.field(thread, vm::Field::Flags) & vm::flag::kDetached) == 0)
            joinable_twins_.add(thread);
    }
}

std::vector<std::uint32_t> Codec::field_groups() const {
    const vm::Layout& layout = machine_.layout();
    const auto variables = static_cast<std::uint32_t>(machine_.program().variables.size());
    std::vector<std::uint32_t> groups;
    groups.reserve(fields());
    for (vm::Address address = 0; address < start_.size(); ++address) {
        groups.push_back(address < layout.running()
                             ? static_cast<std::uint32_t>(layout.cell_at(address).variable)
                             : variables);
    }
    groups.push_back(variables + 1);
    for (const lang::Thread& thread : machine_.program().threads)
        groups.push_back(variables + 2 + thread.code.span.begin);
    return groups;
}

std::span<const Word> Codec::record(std::size_t thread, Code code) const {
    const Family& family = families_[family_of(thread)];
    return {family.records.data() + family.starts[code],
            family.records.data() + family.starts[code + 1]};
}

std::size_t Codec::bytes() const {
    std::size_t total = blocks_.bytes() + wide_values_.size() * 64;
    for (const Family& family : families_)
        total += family.numbers.bytes() +
                 2 * ((family.records.size() + family.starts.size()) * sizeof(Word) +
                      family.stances.size() * sizeof(Stance));
    return total;
}

vm::ThreadSet Codec::pinned_in(const vm::View& view) const {
    vm::ThreadSet pinned;
    for (const ThreadId thread : joinable_twins_) {
        if (view.is_vacant(thread)) pinned.add(thread);
    }
    return pinned;
}

Code Codec::wide_code(Word value) {
    const auto [entry, is_new] = wide_codes_.try_emplace(value, wide_values_.size());
    if (!is_new) return entry->second;
    wide_values_.push_back(value);
    names_.note_shared(machine_.program(), {&value, 1});
    return entry->second;
}

void Codec::encode_fixed(const vm::State& state, std::span<Code> into) {
    for (std::size_t address = 0; address < start_.size(); ++address)
        into[address] = code_of(state[address], start_[address]);
    for (std::size_t address = 0; has_exceptions_ && address < start_.size(); ++address) {
        if (into[address] >= kException || lang::is_unwritten(state[address]))
            into[address] = kException | wide_code(state[address]);
    }
    for (const vm::Address address : wide_words_) into[address] = wide_code(state[address]);
    for (const vm::Address address : locks_.fixed()) {
        // The mark of a later era stays as it is.
        const bool is_held = !vm::tagged(state[address]).empty();
        into[address] = is_held ? 1 : code_of(state[address], 0);
    }
}

vm::ThreadSet Codec::changed_between(const vm::State& before, const vm::State& state) const {
    vm::ThreadSet changed;
    for (const vm::Address address : locks_.fixed()) {
        if (before[address] != state[address])
            changed = changed | vm::tagged(state[address]) | vm::tagged(before[address]);
    }
    for (const ThreadId thread : machine_.threads()) {
        const vm::ThreadLayout& layout = machine_.layout().thread(thread);
        const auto is_same = [&](vm::Address cell) { return state[cell] == before[cell]; };
        if (std::equal(state.begin() + layout.base, state.begin() + layout.end,
                       before.begin() + layout.base) &&
            std::ranges::all_of(members_[index_of(thread)].cells, is_same))
            continue;
        changed.add(thread);
        if (main_manages_alone_ && !is_same(layout.base + index_of(vm::Field::Flags)))
            changed.add(ThreadId{});
    }
    return changed;
}

void Codec::make_record(const vm::View& view, ThreadId thread, bool is_pinned) {
    const Member& member = members_[index_of(thread)];
    const vm::ThreadLayout& layout = machine_.layout().thread(thread);
    record_.assign(1, own_blocks_[index_of(thread)]);
    record_.insert(record_.end(), view.state().begin() + layout.base,
                   view.state().begin() + layout.end);
    const std::span<Word> frame = std::span(record_).subspan(1 + layout.frame - layout.base);
    families_[member.family].dead_locals.forget(frame, view.pc(thread));
    for (const Quirks::Slot& slot : twins_.quirks(thread).slots_at(view.pc(thread)))
        frame[slot.number] = 0;
    for (std::size_t i = 0; i < member.cells.size(); ++i)
        record_.push_back(is_pinned && i >= member.read_locks ? 0 : view[member.cells[i]]);
    record_.push_back(thread == ThreadId{} && main_manages_alone_
                          ? static_cast<Word>(absent_threads(view).bits())
                          : 0);
    for (const vm::Address lock : locks_.fixed()) {
        if (view[lock] == vm::tag_of(thread)) record_.push_back(static_cast<Word>(lock));
    }
    names_.note(view, thread, record_);
    names_.erase(view, thread, record_);
}

Code Codec::number_record(const vm::View& view, ThreadId thread, bool is_pinned) {
    Family& family = families_[family_of(index_of(thread))];
    const auto [number, is_new] = family.numbers.insert(record_);
    if (is_new) {
        family.records.insert(family.records.end(), record_.begin(), record_.end());
        family.starts.push_back(family.records.size());
        family.stances.emplace_back(stance_book_.stance_of(view, thread)).is_pinned = is_pinned;
        has_harmful_stances_ = has_harmful_stances_ || !family.stances.back().is_harmless();
    }
    return number;
}

void Codec::encode(const vm::State& given, std::span<Code> into, const vm::State* before,
                   std::span<const Code> before_codes) {
    const bool renames =
        renames_blocks_ &&
        (before == nullptr || !keeps_names(machine_, renamed_sites_, *before, given));
    if (renames) rename_blocks(machine_, renamed_sites_, given, renamed_);
    const vm::State& state = renames ? renamed_ : given;
    const vm::View view(machine_, state);
    const vm::ThreadSet pinned = pinned_in(view);
    encode_fixed(state, into);

    const std::size_t fixed = machine_.layout().size();
    const bool keeps_pins = before != nullptr && pinned == pinned_in({machine_, *before});
    const bool keeps_blocks = keeps_pins && std::ranges::equal(std::span(state).subspan(fixed),
                                                               std::span(*before).subspan(fixed));
    into[start_.size()] =
        keeps_blocks ? before_codes[start_.size()] : blocks_.encode(state, pinned, own_blocks_);
    // Whether a pointer is one that is renamed depends on its block.
    const vm::ThreadSet changed = keeps_blocks || (keeps_pins && !renames_blocks_)
                                      ? changed_between(*before, state)
                                      : machine_.threads();
    for (const ThreadId thread : machine_.threads()) {
        const std::size_t t = index_of(thread);
        const Member& member = members_[t];
        const bool is_pinned = pinned.contains(thread);
        for (const vm::Address cell :
             std::span(member.cells).first(is_pinned ? member.read_locks : member.cells.size()))
            into[cell] = 0;
        Code& code = into[shared_fields() + t];
        if (before != nullptr) code = before_codes[shared_fields() + t];
        if (keeps_blocks) own_blocks_[t] = static_cast<Code>(record(t, code).front());
        if (!changed.contains(thread) && own_blocks_[t] == record(t, code).front()) continue;
        make_record(view, thread, is_pinned);
        if (before == nullptr || !std::ranges::equal(record_, record(t, code)))
            code = number_record(view, thread, is_pinned);
    }
}

void Codec::sort_families(std::span<Code> codes, std::span<ThreadId> labels) const {
    const std::span<Code> threads = codes.subspan(shared_fields());
    for (const Family& family : families_) {
        const auto is_pinned = [&](std::size_t t) { return family.stances[threads[t]].is_pinned; };
        // By insertion, as they are nearly in order.
        for (std::size_t t = family.first + 1; family.is_sorted && t < family.first + family.size;
             ++t) {
            for (std::size_t at = t, other = t; other-- > family.first && !is_pinned(at);) {
                if (is_pinned(other)) continue;
                if (threads[other] <= threads[at]) break;
                std::swap(threads[other], threads[at]);
                if (!labels.empty()) std::swap(labels[other], labels[at]);
                at = other;
            }
        }
    }
}

void Codec::decode_thread(ThreadId thread, Code code, vm::State& into) {
    const std::size_t t = index_of(thread);
    const Member& member = members_[t];
    const vm::ThreadLayout& layout = machine_.layout().thread(thread);
    const Stance& own = stance(t, code);
    std::span<const Word> words = names_.restore(thread, record(t, code), record_);
    own_blocks_[t] = static_cast<Code>(words.front());
    std::ranges::copy(words.subspan(1, layout.end - layout.base), into.begin() + layout.base);
    words = words.subspan(1 + layout.end - layout.base);
    for (const auto [slot, value] : twins_.quirks(thread).slots_at(own.pc))
        into[layout.frame + slot] = value;
    for (std::size_t i = 0; i < (own.is_pinned ? member.read_locks : member.cells.size()); ++i)
        into[member.cells[i]] = words[i];
    for (const Word lock : words.subspan(member.cells.size() + 1))
        into[static_cast<vm::Address>(lock)] = vm::tag_of(thread);
}

void Codec::decode(std::span<const Code> codes, vm::State& into) {
    into.resize(machine_.layout().size());
    for (std::size_t address = 0; address < start_.size(); ++address)
        into[address] = value_of(codes[address], start_[address]);
    for (std::size_t address = 0; has_exceptions_ && address < start_.size(); ++address) {
        if (codes[address] >= kException) into[address] = wide_values_[codes[address] - kException];
    }
    for (const vm::Address address : wide_words_) into[address] = wide_values_[codes[address]];
    for (const vm::Address address : locks_.fixed()) into[address] = value_of(codes[address], 0);
    for (const ThreadId thread : machine_.threads())
        decode_thread(thread, codes[shared_fields() + index_of(thread)], into);
    blocks_.decode(codes[start_.size()], own_blocks_, into);
}

}  // namespace interleave::prover
