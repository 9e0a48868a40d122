#include "game/repair/atlas.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "vm/facilities/memory.hpp"

namespace interleave::game {
namespace {

using lang::DataType;
using lang::Site;
using Struct = level::Parts::Struct;

/// For each of `own`, the one of `originals` that has its name; or else, of those whose names are
/// gone, the first that is most like it. A likeness of zero is none.
template <typename Thing, typename Likeness>
std::vector<const Thing*> paired(std::span<const Thing> own, std::span<const Thing> originals,
                                 const Likeness& likeness) {
    std::vector<const Thing*> pairs;
    for (const Thing& thing : own) {
        const auto same = std::ranges::find_if(originals, [&](const Thing& original) {
            return original.name == thing.name && !std::ranges::contains(pairs, &original);
        });
        pairs.push_back(same != originals.end() ? &*same : nullptr);
    }
    for (const Thing& original : originals) {
        if (std::ranges::contains(pairs, &original)) continue;
        std::pair<int, std::size_t> best{0, 0};
        for (std::size_t i = 0; i < own.size(); ++i) {
            const int score = pairs[i] == nullptr ? likeness(own[i], original) : 0;
            if (score > best.first) best = {score, i};
        }
        if (best.first > 0) pairs[best.second] = &original;
    }
    return pairs;
}

bool is_alike(const DataType& a, const DataType& b) {
    return a.kind == b.kind && a.primitive == b.primitive && a.size() == b.size();
}

int likeness_of(const Struct& own, const Struct& original) {
    const std::vector<lang::Member>& members = own.type->record->members;
    const std::vector<lang::Member>& wanted = original.type->record->members;
    const auto shared_names = std::ranges::count_if(wanted, [&](const lang::Member& member) {
        return std::ranges::contains(members, member.name, &lang::Member::name);
    });
    const bool has_all_types = std::ranges::all_of(wanted, [&](const lang::Member& member) {
        return std::ranges::any_of(members, [&](const lang::Member& other) {
            return is_alike(*member.type, *other.type);
        });
    });
    return 2 * static_cast<int>(shared_names) + (has_all_types ? 1 : 0);
}

std::uint32_t element_size(const DataType* type) {
    return type != nullptr ? std::max(type->element().size(), 1U) : 1;
}

/// No program holds a pointer to the console, so its blocks can stand for variables.
lang::BlockId root_at(std::size_t variable) {
    return lang::block_at(lang::kConsoleSite, {}, variable);
}

}  // namespace

/// Works out the shapes.
class Atlas::Mapper {
public:
    Mapper(const lang::Program& original, Atlas& atlas)
        : original_(original),
          program_(atlas.machine_.program()),
          atlas_(atlas),
          own_parts_(program_),
          originals_(paired(own_parts_.structs(), atlas.parts_.structs(), likeness_of)) {}

    void map_variables() {
        std::vector<bool> taken(original_.variables.size());
        for (const lang::Variable& variable : program_.variables) {
            Shape& shape = atlas_.variables_.emplace_back();
            if (variable.is_indirect) continue;
            if (variable.declared != nullptr && variable.type == lang::Type::Void) {
                shape = shape_of(variable.name, variable.declared->element());
            } else if (const std::optional<PartId> part = atlas_.parts_.find(variable.name)) {
                shape.size = shape.original_size = element_size(variable.declared);
                add_leaf({0, shape.size, 0, *part, variable.type, variable.scalar}, shape);
            }
            shape.root = root_at(taken.size() + atlas_.variables_.size());
            for (std::size_t was = 0; was < taken.size(); ++was) {
                const lang::Variable& other = original_.variables[was];
                if (taken[was] || other.is_indirect || other.name != variable.name) continue;
                taken[was] = true;
                shape.root = root_at(was);
                shape.original_size = element_size(other.declared);
                break;
            }
        }
    }

    void map_sites(const BlockSizes& sizes) {
        const auto originals =
            paired<Site>(program_.sites, original_.sites, [](const Site& own, const Site& was) {
                return static_cast<int>(own.kind == was.kind && !own.is_hidden && !own.is_private &&
                                        !was.is_private && own.type != nullptr &&
                                        was.type != nullptr &&
                                        is_alike(own.type->element(), was.type->element()));
            });
        for (std::size_t i = 0; i < program_.sites.size(); ++i) {
            const Site& site = program_.sites[i];
            const auto size = sizes.find(id_at<lang::SiteId>(i));
            const DataType* type = site.type == nullptr && size != sizes.end()
                                       ? struct_of_size(size->second)
                                       : site.type;
            const bool comes_and_goes =
                site.kind == Site::Kind::Stack || site.kind == Site::Kind::Heap;
            Shape& shape = atlas_.sites_.emplace_back();
            if (site.kind == Site::Kind::Global && site.variable) {
                shape = atlas_.variables_[index_of(*site.variable)];
            } else if (comes_and_goes && type != nullptr && !site.is_private) {
                shape = shape_of(level::plain_name(originals[i] != nullptr ? *originals[i] : site),
                                 type->element());
            }
        }
    }

private:
    [[nodiscard]] const DataType* struct_of_size(std::uint32_t bytes) const {
        const std::span<const Struct> structs = own_parts_.structs();
        for (std::size_t i = 0; i < structs.size(); ++i) {
            if (originals_[i] != nullptr && structs[i].type->size() == bytes)
                return structs[i].type;
        }
        return nullptr;
    }

    [[nodiscard]] const Struct* original_of(const DataType& type) const {
        const std::span<const Struct> structs = own_parts_.structs();
        for (std::size_t i = 0; i < structs.size(); ++i) {
            if (structs[i].type->record == type.record) return originals_[i];
        }
        return nullptr;
    }

    Shape shape_of(const std::string& name, const DataType& type) {
        const Struct* was = original_of(type);
        Shape shape;
        shape.size = element_size(&type);
        shape.original_size = was != nullptr ? element_size(was->type) : shape.size;
        add_leaves(name, type, {}, shape);
        if (was != nullptr || !shape.leaves.empty()) shape.kind = was != nullptr ? was->name : name;
        return shape;
    }

    void add_leaf(const Leaf& leaf, Shape& shape) {
        shape.leaves.push_back(leaf);
        atlas_.parts_here_.insert(leaf.part);
    }

    /// `at` has the two offsets.
    void add_leaves(const std::string& name, const DataType& type, Leaf at, Shape& shape) {
        if (type.is(DataType::Kind::Record)) return add_members(type, at, shape);
        if (type.is(DataType::Kind::Array)) {
            const Struct* was = original_of(type.element());
            for (std::uint32_t i = 0; i < type.size() / element_size(&type); ++i) {
                add_leaves(name, type.element(), at, shape);
                at.offset += element_size(&type);
                at.original_offset += element_size(was != nullptr ? was->type : &type);
            }
        } else if (const std::optional<PartId> part = atlas_.parts_.find(name)) {
            add_leaf(
                {at.offset, type.size(), at.original_offset, *part, type.primitive, type.scalar},
                shape);
        }
    }

    void add_members(const DataType& type, const Leaf& at, Shape& shape) {
        const Struct* was = original_of(type);
        const std::vector<lang::Member>& members = type.record->members;
        const auto originals = paired<lang::Member>(
            members, was != nullptr ? was->type->record->members : std::span<const lang::Member>(),
            [](const lang::Member& own, const lang::Member& other) {
                return static_cast<int>(is_alike(*own.type, *other.type));
            });
        for (std::size_t i = 0; i < members.size() && (i == 0 || !type.record->is_union); ++i) {
            // A new member may still hold one of the original's structs.
            const bool is_new = was == nullptr || originals[i] == nullptr;
            add_leaves(is_new ? "" : was->name + "." + originals[i]->name, *members[i].type,
                       {at.offset + members[i].offset, 0,
                        at.original_offset + (is_new ? members[i] : *originals[i]).offset},
                       shape);
        }
    }

    const lang::Program& original_;
    const lang::Program& program_;
    Atlas& atlas_;
    level::Parts own_parts_;
    /// By the position of its own struct.
    std::vector<const Struct*> originals_;
};

Atlas::Atlas(const lang::Program& original, const vm::Machine& machine, const BlockSizes& sizes)
    : machine_(machine), parts_(original) {
    Mapper mapper(original, *this);
    mapper.map_variables();
    mapper.map_sites(sizes);
}

Atlas::Cell Atlas::cell_in(lang::BlockId block, const Shape& shape, std::uint32_t element,
                           const Leaf& leaf) {
    const std::uint32_t offset =
        element * shape.size + leaf.offset + (is_object(leaf.type) ? lang::kSettingsBytes : 0);
    return {lang::pointer_to(shape.root.value_or(block),
                             Word{element} * shape.original_size + leaf.original_offset),
            leaf.part, leaf.type, leaf.scalar,
            vm::address_in(block, offset, std::min(leaf.size, 8U))};
}

Atlas::Cell Atlas::cell_of(vm::Cell cell) const {
    const Shape& shape = variables_[index_of(cell.variable)];
    return {lang::pointer_to(*shape.root, Word{cell.element} * shape.original_size),
            shape.leaves.front().part, shape.leaves.front().type, shape.leaves.front().scalar,
            machine_.layout().address(cell)};
}

std::optional<Atlas::Cell> Atlas::cell_at(vm::Address address) const {
    if (const std::optional<vm::Cell> cell = machine_.layout().find_cell(address)) {
        if (variables_[index_of(cell->variable)].leaves.empty()) return std::nullopt;
        return cell_of(*cell);
    }
    const lang::BlockId block = vm::block_under(address);
    if (!vm::is_located(address) || index_of(site_of(block)) >= sites_.size()) return std::nullopt;
    const Shape& shape = sites_[index_of(site_of(block))];
    const std::uint32_t offset = vm::offset_in_block(address);
    const auto after =
        std::ranges::upper_bound(shape.leaves, offset % shape.size, {}, &Leaf::offset);
    if (after == shape.leaves.begin() || offset % shape.size >= after[-1].offset + after[-1].size)
        return std::nullopt;
    return cell_in(block, shape, offset / shape.size, after[-1]);
}

Word Atlas::translated(Word value) const {
    if (!lang::is_pointer(value)) return value;
    const lang::BlockId block = lang::block_of(value);
    if (index_of(site_of(block)) >= sites_.size()) return kSomewhere;
    const Shape& shape = sites_[index_of(site_of(block))];
    if (!shape.root && shape.leaves.empty()) return kSomewhere;
    const Word offset = lang::offset_of(value);
    const Word within = offset % shape.size;
    const auto leaf = std::ranges::lower_bound(shape.leaves, within, {}, &Leaf::offset);
    return lang::pointer_to(
        shape.root.value_or(block),
        offset / shape.size * shape.original_size +
            (within <= 0 || leaf == shape.leaves.end() ? within : leaf->original_offset));
}

lang::Routine Atlas::translated(lang::Routine code) const {
    const auto translate = [&](lang::Operand& operand) {
        // A call through a pointer compares it with each function.
        if (operand.is_constant() && site_of(lang::block_of(operand.value)) != lang::kFunctionSite)
            operand.value = translated(operand.value);
    };
    for (lang::Op& op : code.ops) {
        for (lang::Operand* operand : {&op.a, &op.b, &op.target.index}) translate(*operand);
        std::ranges::for_each(op.arguments, translate);
    }
    return code;
}

const Seen* seen_at(const Sight& sight, Spot spot) {
    const auto found = std::ranges::lower_bound(sight, spot, {}, &Seen::spot);
    return found != sight.end() && found->spot == spot ? &*found : nullptr;
}

Lens::Lens(const Atlas& atlas, PartSet parts) : atlas_(atlas), parts_(std::move(parts)) {
    const lang::Program& program = atlas.machine().program();
    const auto is_wanted = [&](const Atlas::Shape& shape) {
        return std::ranges::any_of(
            shape.leaves, [&](const Atlas::Leaf& leaf) { return parts_.contains(leaf.part); });
    };
    for (std::size_t i = 0; i < program.variables.size(); ++i) {
        const lang::Variable& variable = program.variables[i];
        if (!is_wanted(atlas.variables_[i])) continue;
        for (std::uint32_t element = 0; element < variable.length(); ++element)
            lasting_.push_back({atlas.cell_of({id_at<VariableId>(i), element})});
        if (variable.length() == 0 && variable.site)
            add_cells(lang::block_at(*variable.site), variable.declared->size(), lasting_);
    }
    std::ranges::sort(lasting_, {}, &Seen::spot);
    for (std::size_t i = 0; i < atlas.sites_.size(); ++i) {
        if (atlas.sites_[i].root || !is_wanted(atlas.sites_[i])) continue;
        passing_.resize(lang::kSiteCount);
        passing_[i] = true;
    }
}

void Lens::add_cells(lang::BlockId block, std::uint32_t bytes, Sight& into) const {
    const Atlas::Shape& shape = atlas_.sites_[index_of(site_of(block))];
    for (std::uint32_t element = 0; element < bytes / shape.size; ++element) {
        for (const Atlas::Leaf& leaf : shape.leaves) {
            if (parts_.contains(leaf.part))
                into.push_back({Atlas::cell_in(block, shape, element, leaf)});
        }
    }
}

void Lens::look(const vm::View& view, std::optional<ThreadId> thread, Sight& into) const {
    into = lasting_;
    if (!passing_.empty()) {
        const vm::BlockTable table(view.state());
        for (std::size_t row = 0; row < table.size(); ++row) {
            if (const vm::Block block = table[row]; passing_[index_of(site_of(block.id))])
                add_cells(block.id, block.bytes, into);
        }
        std::ranges::sort(into, {}, &Seen::spot);
    }
    for (Seen& seen : into)
        seen.value = atlas_.value_in(
            seen, thread ? vm::memory::seen_by(view, *thread, seen.address) : view[seen.address]);
}

}  // namespace interleave::game
