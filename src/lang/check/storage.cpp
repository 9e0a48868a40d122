#include "lang/check/storage.hpp"

#include <fmt/format.h>

#include <utility>

#include "lang/limits.hpp"
#include "lang/text/source_error.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang::check {

void Storage::count_bytes(std::size_t more, Span span) {
    global_bytes_ += more;
    if (global_bytes_ <= limits::kMemoryBytes) return;
    throw SourceError(span, fmt::format("memory would exceed {} MiB", limits::kMemoryBytes >> 20U),
                      "use smaller arrays");
}

VariableId Storage::add_variable(Variable variable, std::size_t most_cells) {
    const std::size_t cells = variable.length();
    const bool is_block = cells == 0 ||
                          (variable.is_array && variable.declared->inner->is_aggregate()) ||
                          cells > most_cells || shared_cells_ + cells > limits::kSharedCells;
    const auto id = id_at<VariableId>(program_.variables.size());
    const Span span = program_.variables.emplace_back(std::move(variable)).span;
    if (is_block) {
        address_of(id, span);
    } else {
        shared_cells_ += cells;
    }
    return id;
}

VariableId Storage::add_object(std::string name, Type type, Span span) {
    Variable& variable = program_.variables.emplace_back();
    variable.name = std::move(name);
    variable.type = type;
    variable.declared = program_.types->of(type);
    variable.initial = {0};
    variable.span = span;
    return id_at<VariableId>(program_.variables.size() - 1);
}

SiteId Storage::add_site(Site site) {
    if (site.kind == Site::Kind::Global) count_bytes(site.type->size(), site.span);
    return program_.add_site(std::move(site));
}

void Storage::stretch(VariableId id, const DataType* type, Span span) {
    const Variable& variable = program_.variable(id);
    count_bytes(type->size() - variable.declared->size(), span);
    program_.sites[index_of(*variable.site)].type = type;
}

Word Storage::address_of(VariableId id, Span use, bool is_evaluated) {
    Variable& variable = program_.variables[index_of(id)];
    if (variable.type == Type::Monitor || is_java_lock(id) ||
        (is_object(variable.type) && row_of(variable.type).words_in_memory == 0)) {
        throw SourceError(use,
                          fmt::format("a pointer to a {} is not supported", name_of(variable.type)),
                          "use it by its name");
    }
    if (!variable.site && is_evaluated) {
        Site site{Site::Kind::Global, variable.name, variable.declared, variable.span, id};
        site.is_read_only = variable.declared->element().qualifiers.is_const;
        site.is_hidden = variable.is_hidden;
        variable.site = add_site(std::move(site));
    }
    return pointer_to(block_at(variable.site.value_or(kStringSite)));
}

Word Storage::address_of(const checked::Declaration& constant, Word value) {
    if (!constant_sites_.contains(&constant)) {
        Site site{Site::Kind::Global, std::string(constant.name), constant.type, constant.span};
        site.fills = {{0, constant.type->scalar, value}};
        site.is_read_only = true;
        constant_sites_[&constant] = add_site(std::move(site));
    }
    return pointer_to(block_at(constant_sites_.at(&constant)));
}

Word Storage::address_of_string(std::string_view text) {
    const auto [entry, is_new] = string_numbers_.emplace(text, program_.strings.size());
    if (is_new) program_.strings.emplace_back(text);
    return pointer_to(block_at(kStringSite, {}, entry->second));
}

Word Storage::add_function(std::string_view name) {
    program_.functions.emplace_back(name);
    return pointer_to(block_at(kFunctionSite, {}, program_.functions.size() - 1));
}

VariableId Storage::condition_of(VariableId lock) {
    std::optional<VariableId>& condition = java_locks_.at(lock);
    if (!condition) {
        const Variable& owner = program_.variable(lock);
        condition = add_object(owner.name + ".waiters", Type::Condition, owner.span);
        program_.variables.back().monitor = lock;
    }
    return *condition;
}

}  // namespace interleave::lang::check
