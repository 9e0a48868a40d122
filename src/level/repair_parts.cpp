#include "level/repair_parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace interleave::level {

using TypeKind = lang::DataType::Kind;

Parts::Parts(const lang::Program& program) {
    const auto declare = [&](const std::string& name, const lang::DataType& declared) {
        spellings_[name].merge(add(name, declared));
        if (!declared.element().is(TypeKind::Record)) return;
        for (const auto& [member, parts] : members_[declared.element().record])
            spellings_[fmt::format("{}.{}", name, member)].insert(parts.begin(), parts.end());
    };
    for (const lang::Variable& variable : program.variables) {
        if (variable.is_indirect) continue;
        if (variable.type != lang::Type::Void) {
            const PartId part = add_part(variable.name, variable.type);
            if (!variable.is_hidden) spellings_[variable.name].insert(part);
        }
        if (!variable.is_hidden && variable.declared != nullptr)
            declare(variable.name, *variable.declared);
    }
    for (const lang::Site& site : program.sites) {
        const bool comes_and_goes =
            site.kind == lang::Site::Kind::Stack || site.kind == lang::Site::Kind::Heap;
        if (comes_and_goes && site.type != nullptr && !site.is_hidden && !site.is_private)
            declare(plain_name(site), *site.type);
    }
    for (const Struct& each : std::vector(structs_)) {
        declare(each.name, *each.type);
        if (!each.type->alias.empty()) declare(each.type->alias, *each.type);
    }
}

PartId Parts::add_part(const std::string& name, lang::Type type) {
    const auto [entry, is_new] = ids_.try_emplace(name, id_at<PartId>(parts_.size()));
    if (is_new) parts_.push_back({name, type});
    return entry->second;
}

PartSet Parts::add(const std::string& name, const lang::DataType& declared) {
    const lang::DataType* target = &declared.element();
    while (target->is(TypeKind::Pointer)) target = &target->inner->element();
    if (target->is(TypeKind::Record)) add_struct(name, *target);
    if (!declared.element().is(TypeKind::Record))
        return {add_part(name, declared.element().primitive)};
    PartSet all;
    for (const auto& [member, parts] : members_[target->record])
        all.insert(parts.begin(), parts.end());
    return all;
}

void Parts::add_struct(const std::string& holder, const lang::DataType& type) {
    const auto known = std::ranges::find(structs_, type.record,
                                         [](const Struct& each) { return each.type->record; });
    if (known != structs_.end()) {
        if (known->type->alias.empty()) known->type = &type;
        return;
    }
    const std::string& spelt = type.record->tag.empty() ? type.alias : type.record->tag;
    const std::string name = spelt.empty() ? holder : spelt;
    structs_.push_back({name, &type});
    for (const lang::Member& member : type.record->members) {
        PartSet parts = add(name + "." + member.name, *member.type);
        members_[type.record][member.name].merge(parts);
    }
}

std::optional<PartId> Parts::find(std::string_view name) const {
    const auto found = ids_.find(name);
    return found != ids_.end() ? std::optional(found->second) : std::nullopt;
}

PartSet Parts::named(std::string_view name, bool is_wanted(lang::Type)) const {
    const auto found = spellings_.find(name);
    PartSet parts = found != spellings_.end() ? found->second : PartSet();
    std::erase_if(parts, [&](PartId id) { return !is_wanted((*this)[id].type); });
    return parts;
}

std::vector<std::string_view> Parts::names(bool is_wanted(lang::Type)) const {
    std::vector<std::string_view> found;
    for (const auto& [name, parts] : spellings_) {
        if (!named(name, is_wanted).empty()) found.emplace_back(name);
    }
    return found;
}

std::string plain_name(const lang::Site& site) {
    return site.name.substr(0, site.name.find('@'));
}

}  // namespace interleave::level
