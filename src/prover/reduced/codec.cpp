#include "prover/reduced/codec.hpp"

#include <algorithm>
#include <bit>
#include <optional>

#include "prover/folding/twins.hpp"
#include "prover/reduced/dead_locals.hpp"

namespace interleave::prover {
namespace {

using lang::Type;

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

Codec::Codec(const vm::Machine& machine, Symmetry symmetry, const SiteSet& renamed_sites)
    : machine_(machine),
      start_(machine.initial_state()),
      shared_fields_(machine.layout().shared_size() + 1),
      renamed_sites_(renamed_sites),
      renames_blocks_(renamed_sites.any()),
      has_exceptions_(!machine.program().origins.empty()),
      needs_exact_test_(!machine.handlers().empty() || machine.is_dynamic() ||
                        machine.program().uses(lang::OpCode::ReadLock)) {
    const vm::Layout& layout = machine.layout();
    const lang::Program& program = machine.program();
    start_.resize(layout.shared_size());
    for (std::size_t i = 0; i < program.variables.size(); ++i) {
        const Type type = program.variables[i].type;
        for (std::uint32_t element = 0;
             element < program.variables[i].length() && !program.variables[i].site; ++element) {
            const vm::Address address = layout.address({id_at<VariableId>(i), element});
            if (has(type, lang::TypeTrait::NamesThread)) owner_words_.push_back(address);
            if (program.variables[i].scalar > lang::Scalar::Int) wide_words_.push_back(address);
        }
    }
    const std::vector<std::size_t> firsts = first_twins(machine);
    for (const ThreadId thread : machine.threads()) {
        const std::size_t t = index_of(thread);
        if (firsts[t] == t || (symmetry == Symmetry::BesideOne && firsts[t] + 1 == t)) {
            Family& family = families_.emplace_back();
            family.first = t;
            family.record_words = layout.thread(thread).end - layout.thread(thread).base +
                                  (owner_words_.size() + 31) / 32;
            family.dead_locals = find_dead_locals(program.threads[t].code);
        }
        families_.back().is_sorted = ++families_.back().size > 1 && symmetry != Symmetry::None;
        family_of_.push_back(families_.size() - 1);
    }
}

std::vector<std::uint32_t> Codec::field_groups() const {
    const vm::Layout& layout = machine_.layout();
    const auto variables = static_cast<std::uint32_t>(machine_.program().variables.size());
    std::vector<std::uint32_t> groups;
    for (vm::Address address = 0; address < start_.size(); ++address) {
        groups.push_back(address < layout.running()
                             ? static_cast<std::uint32_t>(layout.cell_at(address).variable)
                             : variables);
    }
    groups.resize(shared_fields_, variables + 1);
    for (const lang::Thread& thread : machine_.program().threads)
        groups.push_back(variables + 2 + thread.code.span.begin);
    return groups;
}

const lang::Op& Codec::op(std::size_t thread, Code code) const {
    return machine_.program().threads[thread].code.ops[pc(thread, code)];
}

std::uint32_t Codec::stance_of(const vm::View& view, ThreadId thread) const {
    const bool holds_any =
        std::any_of(owner_words_.begin(), owner_words_.end(),
                    [&](vm::Address address) { return view[address] == vm::tag_of(thread); });
    if (!holds_any) return kHarmless;
    if (view.finished(thread)) return kFinished;
    const std::optional<vm::Address> target =
        has(view.op(thread).code, lang::Trait::Blocks) ? view.target(thread) : std::nullopt;
    const auto lock =
        target ? std::find(owner_words_.begin(), owner_words_.end(), *target) : owner_words_.end();
    return lock == owner_words_.end() ? kHarmless
                                      : static_cast<std::uint32_t>(lock - owner_words_.begin());
}

bool Codec::holders_block_each_other(std::span<const Code> threads) const {
    const auto family = [&](ThreadId thread) -> const Family& {
        return families_[family_of_[index_of(thread)]];
    };
    const auto stance = [&](ThreadId thread) {
        return family(thread).stances[threads[index_of(thread)]];
    };
    const auto holds = [&](ThreadId thread, std::uint32_t lock) {
        const Family& own = family(thread);
        const std::size_t end = (threads[index_of(thread)] + 1) * own.record_words;
        return (static_cast<std::uint32_t>(
                    own.records[end - (owner_words_.size() + 31) / 32 + lock / 32]) >>
                    lock % 32 &
                1U) != 0;
    };
    vm::ThreadSet waiting;
    for (const ThreadId thread : machine_.threads()) {
        if (stance(thread) == kFinished) return true;
        if (stance(thread) != kHarmless) waiting.add(thread);
    }
    for (vm::ThreadSet before; before != waiting;) {
        before = waiting;
        for (const ThreadId thread : before) {
            bool is_held = false;
            for (const ThreadId other : waiting) is_held = is_held || holds(other, stance(thread));
            if (!is_held) waiting = waiting - vm::ThreadSet::of(thread);
        }
    }
    return !waiting.empty();
}

std::size_t Codec::bytes() const {
    std::size_t total = blocks_.bytes() + wide_values_.size() * 64;
    for (const Family& family : families_)
        total += family.numbers.bytes() +
                 2 * (family.records.size() + family.stances.size()) * sizeof(Word);
    return total;
}

Code Codec::encode_thread(const vm::State& state, ThreadId thread) {
    Family& family = families_[family_of_[index_of(thread)]];
    const vm::ThreadLayout& layout = machine_.layout().thread(thread);
    record_.assign(state.begin() + layout.base, state.begin() + layout.end);
    record_.resize(family.record_words);
    for (std::uint64_t dead = family.dead_locals[static_cast<std::size_t>(record_[0])]; dead != 0;
         dead &= dead - 1) {
        Word& slot =
            record_[layout.frame - layout.base + static_cast<std::size_t>(std::countr_zero(dead))];
        // Even a dead pointer keeps the name of its block from being used again.
        if (!lang::is_pointer(slot)) slot = 0;
    }
    for (std::size_t i = 0; i < owner_words_.size(); ++i) {
        if (state[owner_words_[i]] == vm::tag_of(thread))
            record_[layout.end - layout.base + i / 32] |= static_cast<Word>(1U << i % 32);
    }
    const auto [number, is_new] = family.numbers.insert(record_);
    if (is_new) {
        family.records.insert(family.records.end(), record_.begin(), record_.end());
        family.stances.push_back(stance_of(vm::View(machine_, state), thread));
        has_suspects_ = has_suspects_ || family.stances.back() != kHarmless;
    }
    return number;
}

Code Codec::wide_code(Word value) {
    const auto [entry, is_new] = wide_codes_.try_emplace(value, wide_values_.size());
    if (is_new) wide_values_.push_back(value);
    return entry->second;
}

void Codec::encode(const vm::State& state, std::span<Code> into, const vm::State* before,
                   std::span<const Code> before_codes) {
    if (renames_blocks_) rename_blocks(machine_, renamed_sites_, state, renamed_);
    encode_as_named(renames_blocks_ ? renamed_ : state, into, before, before_codes);
}

void Codec::encode_as_named(const vm::State& state, std::span<Code> into, const vm::State* before,
                            std::span<const Code> before_codes) {
    for (std::size_t address = 0; address < start_.size(); ++address)
        into[address] = code_of(state[address], start_[address]);
    for (std::size_t address = 0; has_exceptions_ && address < start_.size(); ++address) {
        if (into[address] >= kException || lang::is_unwritten(state[address]))
            into[address] = kException | wide_code(state[address]);
    }
    for (const vm::Address address : wide_words_) into[address] = wide_code(state[address]);
    const std::span<const Word> blocks = std::span(state).subspan(machine_.layout().size());
    const bool are_unchanged =
        before != nullptr &&
        std::ranges::equal(blocks, std::span(*before).subspan(machine_.layout().size()));
    into[start_.size()] = are_unchanged ? before_codes[start_.size()] : blocks_.insert(blocks);
    vm::ThreadSet changed_hands;
    for (const vm::Address address : owner_words_) {
        // The mark of a later era stays as it is.
        if (!vm::tagged(state[address]).empty()) into[address] = 1;
        if (before != nullptr && (*before)[address] != state[address])
            changed_hands =
                changed_hands | vm::tagged(state[address]) | vm::tagged((*before)[address]);
    }
    for (const ThreadId thread : machine_.threads()) {
        const vm::ThreadLayout& layout = machine_.layout().thread(thread);
        const std::size_t field = shared_fields_ + index_of(thread);
        const bool is_unchanged =
            before != nullptr && !changed_hands.contains(thread) &&
            std::equal(state.begin() + layout.base, state.begin() + layout.end,
                       before->begin() + layout.base);
        into[field] = is_unchanged ? before_codes[field] : encode_thread(state, thread);
    }
}

void Codec::sort_families(std::span<Code> codes) const {
    for (const Family& family : families_) {
        const std::span<Code> members = codes.subspan(shared_fields_ + family.first, family.size);
        if (family.is_sorted) std::sort(members.begin(), members.end());
    }
}

void Codec::decode(std::span<const Code> codes, vm::State& into) const {
    for (std::size_t address = 0; address < start_.size(); ++address)
        into[address] = value_of(codes[address], start_[address]);
    for (std::size_t address = 0; has_exceptions_ && address < start_.size(); ++address) {
        if (codes[address] >= kException) into[address] = wide_values_[codes[address] - kException];
    }
    for (const vm::Address address : wide_words_) into[address] = wide_values_[codes[address]];
    blocks_.read(codes[start_.size()], machine_.layout().size(), into);
    for (const ThreadId thread : machine_.threads()) {
        const Family& family = families_[family_of_[index_of(thread)]];
        const vm::ThreadLayout& layout = machine_.layout().thread(thread);
        const Word* record =
            family.records.data() + codes[shared_fields_ + index_of(thread)] * family.record_words;
        const std::size_t block = layout.end - layout.base;
        std::copy_n(record, block, into.begin() + layout.base);
        for (std::size_t word = block; word < family.record_words; ++word) {
            for (auto held = static_cast<std::uint32_t>(record[word]); held != 0;
                 held &= held - 1) {
                into[owner_words_[32 * (word - block) +
                                  static_cast<std::size_t>(std::countr_zero(held))]] =
                    vm::tag_of(thread);
            }
        }
    }
}

}  // namespace interleave::prover
