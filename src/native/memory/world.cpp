#include "native/memory/world.hpp"

#include <algorithm>

namespace interleave::native {
namespace {

constexpr std::size_t kMostWorthWarming = 32;

}  // namespace

World::World(const vm::Machine& machine, WorldOptions options)
    : machine_(machine),
      options_(options),
      presences_(machine.layout().all_threads() + 1),
      beds_(presences_.size()),
      blocks_(machine.program(), presences_.size(), allowance_),
      threads_(machine.program()) {
    const lang::Program& program = machine.program();
    for (std::size_t i = 0; i < presences_.size(); ++i) pools_.emplace_back(id_at<ThreadId>(i));
    std::size_t count = 0;
    for (const lang::Variable& variable : program.variables)
        count += variable.site ? 0 : variable.length();
    cells_ = std::vector<Cell>(count);

    count = 0;
    for (const lang::Variable& variable : program.variables) {
        Elements& elements = elements_.emplace_back();
        const Word pointer = variable.site ? lang::pointer_to(lang::block_at(*variable.site)) : 0;
        if (Storage* storage = blocks_.find(pointer)) {
            elements = {storage->location(0, pointer, variable.scalar),
                        variable.declared->element().size()};
            worth_warming_.push_back(elements.first);
        } else if (variable.length() > 0) {
            Word* first = cells_[count].words.data();
            const auto name = static_cast<Word>(reinterpret_cast<std::uintptr_t>(first));
            const std::uint32_t marks_at =
                program.origins.empty() || is_object(variable.type) ? 0 : sizeof(Word);
            elements = {{first, name, variable.scalar, marks_at}, sizeof(Cell), count};
            for (std::size_t i = 0; i < variable.length(); ++i)
                worth_warming_.push_back({cells_[count++].words.data()});
        }
    }
    worth_warming_.resize(std::min(worth_warming_.size(), kMostWorthWarming));
    reset();
}

void World::reset() {
    for (ObjectPool& pool : pools_) pool.reset();
    blocks_.reset();
    if (machine_.layout().has_lives()) threads_.reset();
    console_.reset();
    has_spread_unwritten_.store(false, std::memory_order_relaxed);
    for (std::size_t i = 0; i < elements_.size(); ++i) reset_variable(id_at<VariableId>(i));
    for (Presence& presence : presences_) {
        for (std::size_t i = 0; i < 2 * machine_.program().sections.size(); ++i) {
            presence.crossings[i].store(0, std::memory_order_relaxed);
        }
    }
}

void World::reset_variable(VariableId id) {
    const lang::Variable& variable = machine_.program().variable(id);
    for (std::size_t i = 0; i < variable.length(); ++i) {
        const Word start = variable.initial[i];
        if (!is_object(variable.type)) {
            store_contents(location(id, i), {start});
        } else if (machine_.program().has_settings) {
            auto* words = static_cast<Word*>(location(id, i).address);
            words[0] = words[1] = 0;
            words[start_offset(variable.type) / sizeof(Word)] = start;
        } else {
            make_object(cell(id, i).object, variable, start);
            cell(id, i).object.key = static_cast<std::uint64_t>(&cell(id, i) - cells_.data());
        }
    }
}

void World::warm() const {
    for (const Location& each : worth_warming_) (void)load_from(each);
}

void World::read_outcome(vm::Outcome& into) const {
    into.clear();
    for (std::size_t id = 0; id < elements_.size(); ++id) {
        const lang::Variable& variable = machine_.program().variables[id];
        const std::size_t length = variable.in_outcome() ? variable.length() : 0;
        for (std::size_t i = 0; i < length; ++i)
            into.push_back(vm::in_outcome(load_contents(location(id_at<VariableId>(id), i)).value(),
                                          variable.scalar));
    }
    if (machine_.options().keeps_output) console_.append_to(into);
}

}  // namespace interleave::native
