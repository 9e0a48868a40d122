#include "prover/symmetry/block_names.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

namespace interleave::prover {
namespace {

using lang::BlockId;
using lang::OpCode;
using lang::Operator;

bool is_in_heap(const lang::Program& program, Word word) {
    const lang::Site* site =
        lang::is_pointer(word) ? program.find_site(lang::block_of(word)) : nullptr;
    return site != nullptr && site->kind == lang::Site::Kind::Heap;
}

class Renamer {
public:
    Renamer(const vm::Machine& machine, const SiteSet& sites, const vm::State& state)
        : view_(machine, state), sites_(sites), state_(state), table_(state) {}

    void write(std::size_t fixed_size, vm::State& into) {
        into.assign(state_.begin(), state_.begin() + static_cast<std::ptrdiff_t>(fixed_size));
        rename_in(into);
        for (const bool takes_heap : {false, true}) {
            for (std::size_t row = 0; row < table_.size(); ++row) {
                const vm::Block block = table_[row];
                const bool is_heap = is_renamed(lang::pointer_to(block.id));
                // Heap blocks that are still unnamed by now have leaked.
                if (is_heap && takes_heap) name_of(block.id);
                if (!is_heap && !takes_heap) met_.push_back({block, block.id});
            }
            for (; searched_ < met_.size(); ++searched_) {
                const vm::Block block = met_[searched_].block;
                met_[searched_].first_word = words_.size();
                words_.insert(words_.end(), state_.begin() + block.start,
                              state_.begin() + block.start + block.all_words());
                if (block.may_hold_pointers)
                    rename_in(std::span(words_).last(block.all_words()).first(block.words()));
            }
        }
        std::ranges::sort(met_, {}, &Met::name);
        std::vector<vm::Block> rows;
        for (const Met& met : met_) {
            vm::Block& row = rows.emplace_back(met.block);
            row.id = met.name;
            row.start = static_cast<std::uint32_t>(into.size());
            const auto first = words_.begin() + static_cast<std::ptrdiff_t>(met.first_word);
            into.insert(into.end(), first, first + row.all_words());
        }
        vm::append_table(into, rows);
    }

private:
    struct Met {
        vm::Block block;
        BlockId name;
        std::size_t first_word = 0;
    };

    [[nodiscard]] bool is_renamed(Word word) const {
        return prover::is_renamed(view_, sites_, word);
    }

    BlockId name_of(BlockId id) {
        const auto [entry, is_new] = names_.try_emplace(id);
        if (!is_new) return entry->second;
        do {
            entry->second = lang::block_at(site_of(id), {}, counts_[site_of(id)]++);
        } while (!is_renamed(lang::pointer_to(entry->second)));
        if (const std::optional<vm::Block> block = table_.find(id))
            met_.push_back({*block, entry->second});
        return entry->second;
    }

    void rename_in(std::span<Word> words) {
        for (Word& word : words) {
            // A store buffer keeps a mark in the top bit.
            const Word pointer = word & INT64_MAX;
            if (is_renamed(pointer))
                word += lang::pointer_to(name_of(lang::block_of(pointer))) -
                        lang::pointer_to(lang::block_of(pointer));
        }
    }

    vm::View view_;
    const SiteSet& sites_;
    const vm::State& state_;
    vm::BlockTable table_;
    std::unordered_map<BlockId, BlockId> names_;
    std::map<lang::SiteId, std::uint64_t> counts_;
    std::vector<Met> met_;
    std::size_t searched_ = 0;
    std::vector<Word> words_;
};

}  // namespace

bool has_anonymous_blocks(const vm::Machine& machine) {
    const lang::Program& program = machine.program();
    // With one thread, there is only one order to allocate in.
    return machine.thread_count() > 1 && !program.reuses_blocks && program.invariants.empty() &&
           program.possibles.empty() && !program.final_block &&
           std::ranges::count(program.sites, lang::Site::Kind::Heap, &lang::Site::kind) > 0;
}

bool looks_at_address(const vm::View& view, ThreadId thread) {
    const lang::Program& program = view.machine().program();
    const lang::Op& op = view.op(thread);
    const auto names_block = [&](Word word) { return is_in_heap(program, word & INT64_MAX); };
    const Word a = view.value(thread, op.a);
    const Word b = view.value(thread, op.b);
    // What a step does after its first op is not seen from here.
    if (op.code == OpCode::AtomicBegin || op.code == OpCode::AssertBegin) return true;
    if (op.code == OpCode::Service) {
        return (view.machine().options().keeps_output || op.drains) &&
               (op.arguments.size() > 2 || op.drains) &&
               std::ranges::any_of(op.arguments, [&](const lang::Operand& value) {
                   return names_block(view.value(thread, value));
               });
    }
    if (op.code == OpCode::Expose || op.code == OpCode::Convert || op.code == OpCode::Math)
        return names_block(a);
    if (op.code == OpCode::Compute || op.code == OpCode::Branch) {
        // The library asks only about alignment and overlap. A number may also look like a pointer
        // by chance.
        const bool tests_identity =
            op.operation == Operator::None || op.operation == Operator::Not ||
            op.operation == Operator::Equal || op.operation == Operator::NotEqual;
        const bool is_within =
            lang::block_of(a) == lang::block_of(b) && op.a.scalar == lang::Scalar::Pointer;
        if (tests_identity)
            return op.a.scalar != lang::Scalar::Pointer &&
                   (op.a.is_constant() ? names_block(a) : op.b.is_constant() && names_block(b));
        return !op.in_library && !is_within &&
               (names_block(a) || names_block(b) ||
                names_block(op.calculate(view.frame(thread)).value_or(0)));
    }
    if (!reads_memory(op.code) && !writes_memory(op.code)) return false;
    if (op.a.is_constant() && names_block(a)) return true;
    const std::optional<vm::Address> cell = view.target(thread);
    // Part of a pointer.
    return cell && vm::is_located(*cell) && vm::size_at(*cell) < 8 &&
           names_block(view.word_under(*cell).bits);
}

bool may_be_renamed(const lang::Program& program, const SiteSet& sites, Word word) {
    return is_in_heap(program, word) && sites[index_of(site_of(lang::block_of(word)))];
}

bool is_renamed(const vm::View& view, const SiteSet& sites, Word word) {
    if (!may_be_renamed(view.machine().program(), sites, word)) return false;
    const std::optional<vm::Block> block = view.find_block(word);
    return !block || block->is_shared;
}

std::optional<ThreadId> namesake_of(const lang::Program& program, Word word) {
    if (!lang::is_pointer(word)) return std::nullopt;
    const BlockId block = lang::block_of(word);
    const lang::Site* site = program.find_site(block);
    const bool has_maker = site == nullptr ? site_of(block) == lang::kCallStackSite
                                           : site->kind != lang::Site::Kind::Fixed &&
                                                 site->kind != lang::Site::Kind::Global;
    return has_maker && index_of(maker_of(block)) < program.threads.size()
               ? std::optional(maker_of(block))
               : std::nullopt;
}

std::optional<ThreadId> keeper_of(const lang::Program& program, const vm::Block& block) {
    return block.is_shared ? std::nullopt : namesake_of(program, lang::pointer_to(block.id));
}

bool keeps_names(const vm::Machine& machine, const SiteSet& sites, const vm::State& before,
                 const vm::State& after) {
    if (before.size() != after.size()) return false;
    const std::size_t table = before.size() - 1 - 2 * vm::BlockTable(before).size();
    for (std::size_t i = 0; i < before.size(); ++i) {
        if (before[i] != after[i] &&
            (i >= table || may_be_renamed(machine.program(), sites, before[i] & INT64_MAX) ||
             may_be_renamed(machine.program(), sites, after[i] & INT64_MAX)))
            return false;
    }
    return true;
}

void rename_blocks(const vm::Machine& machine, const SiteSet& sites, const vm::State& state,
                   vm::State& into) {
    Renamer(machine, sites, state).write(machine.layout().size(), into);
}

}  // namespace interleave::prover
