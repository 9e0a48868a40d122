#include "prover/symmetry/lock_places.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>

namespace interleave::prover {
namespace {

using Kind = lang::DataType::Kind;

constexpr std::size_t kMostPlaces = 256;

void add_places(const lang::DataType& type, std::uint32_t offset,
                std::vector<std::uint32_t>& into) {
    if (!type.holds_objects()) return;
    if (type.is(Kind::Object) && has(type.primitive, lang::TypeTrait::NamesThread))
        into.push_back((offset + lang::kSettingsBytes) / 8);
    if (type.is(Kind::Array) && !type.is_variable()) {
        for (std::uint32_t i = 0; i < std::min<std::size_t>(type.length.value_or(0), kMostPlaces) &&
                                  into.size() < kMostPlaces;
             ++i)
            add_places(*type.inner, offset + i * type.inner->size(), into);
    }
    if (!type.is(Kind::Record) || type.record->is_union) return;
    for (const lang::Member& member : type.record->members)
        add_places(*member.type, offset + member.offset, into);
}

}  // namespace

LockPlaces::LockPlaces(const vm::Machine& machine) {
    const lang::Program& program = machine.program();
    for (std::size_t i = 0; i < program.variables.size(); ++i) {
        const lang::Variable& variable = program.variables[i];
        if (variable.site || !has(variable.type, lang::TypeTrait::NamesThread)) continue;
        for (std::uint32_t element = 0; element < variable.length(); ++element)
            fixed_.push_back(machine.layout().address({id_at<VariableId>(i), element}));
    }
    for (const lang::Site& site : program.sites) {
        std::vector<std::uint32_t>& words = words_.emplace_back();
        if (site.type == nullptr) continue;
        // What follows the first struct of a heap block need not be another.
        const bool repeats = site.is_array && site.type->is(Kind::Object);
        for (std::uint32_t i = 0; i < (repeats ? kMostPlaces : 1); ++i)
            add_places(*site.type, i * site.type->size(), words);
    }
}

std::span<const std::uint32_t> LockPlaces::words_in(const vm::Block& block) const {
    const std::size_t site = index_of(site_of(block.id));
    if (!block.is_shared || site >= words_.size()) return {};
    return {words_[site].begin(), std::ranges::lower_bound(words_[site], block.words())};
}

bool LockPlaces::covers(vm::Address address) const {
    const std::size_t site = index_of(site_of(vm::block_under(address)));
    return site < words_.size() &&
           std::ranges::binary_search(words_[site], vm::word_in_block(address));
}

bool LockPlaces::keeps_owner_of(const vm::View& view, vm::Address lock) const {
    if (!vm::is_located(lock)) return true;
    const std::optional<vm::Block> block = view.find_block(static_cast<Word>(lock));
    return block && block->is_shared && covers(lock);
}

}  // namespace interleave::prover
