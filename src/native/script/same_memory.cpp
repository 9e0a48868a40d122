#include "native/script/same_memory.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

namespace interleave::native {
namespace {

bool is_same_block(Storage* real, const vm::Block& block, std::span<const Word> words) {
    if (real == nullptr || real->size() != block.bytes) return false;
    const std::span<ObjectPlace> places = real->places();
    if (places.empty())
        return block.bytes == 0 || std::memcmp(real->at(0), words.data(), block.bytes) == 0;
    for (std::size_t word = 0; word < words.size(); ++word) {
        if (const Object* object = places[word].load()) {
            word += row_of(object->family).words_in_memory;
        } else if (std::memcmp(real->at(8 * word), &words[word],
                               std::min<std::size_t>(8, block.bytes - 8 * word)) != 0) {
            return false;
        }
    }
    return true;
}

}  // namespace

bool has_same_memory(World& world, const vm::View& model) {
    const lang::Program& program = model.machine().program();
    for (std::size_t i = 0; i < program.variables.size(); ++i) {
        const lang::Variable& variable = program.variables[i];
        if (is_object(variable.type) || variable.site) continue;
        for (std::uint32_t element = 0; element < variable.length(); ++element) {
            const vm::Cell cell{id_at<VariableId>(i), element};
            if (vm::in_outcome(load_contents(world.location(cell.variable, element)).value(),
                               variable.scalar) !=
                vm::in_outcome(model[model.layout().address(cell)], variable.scalar))
                return false;
        }
    }
    const vm::BlockTable table(model.state());
    for (std::size_t row = 0; row < table.size(); ++row) {
        const vm::Block block = table[row];
        const lang::Site* site = program.find_site(block.id);
        if (site == nullptr ||
            (site->variable && is_object(program.variable(*site->variable).type)))
            continue;
        if (!is_same_block(world.blocks().find(lang::pointer_to(block.id)), block,
                           model.state().subspan(block.start, block.words())))
            return false;
    }
    return true;
}

}  // namespace interleave::native
