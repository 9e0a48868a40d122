// Declarations, and where what they declare lives.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "lang/check/checker.hpp"
#include "lang/check/constants.hpp"
#include "lang/library/library.hpp"
#include "lang/parse/nodes.hpp"

namespace interleave::lang {

using ast::Declaration;
using Kind = DataType::Kind;
using Storage = Declaration::Storage;

namespace {

/// In C, a longer array is a block: it is likely to be passed around, and would swell every state.
constexpr std::size_t kLongestBareArray = 64;

/// The library's own things, as the player should see them.
std::string shown_name(std::string_view name) {
    if (!name.starts_with("__")) return std::string(name);
    std::string shown(name.substr(2));
    std::replace(shown.begin(), shown.end(), '_', ' ');
    return shown.ends_with(' ') ? shown.substr(0, shown.size() - 1) : shown;
}

void check_start(const ast::Initial& initial, Word value) {
    const std::string_view type = name_of(initial.type->primitive);
    const std::optional<Start>& range = row_of(initial.type->primitive).start;
    if (!range || (value >= range->least && value <= range->most)) return;
    throw SourceError(initial.value.span, fmt::format("this {} cannot start at {}", type, value),
                      fmt::format("use {} to {}", range->least, range->most));
}

void require_room_for_globals(std::size_t bytes, Span span) {
    if (bytes <= limits::kMemoryBytes) return;
    throw SourceError(span, fmt::format("memory would exceed {} MiB", limits::kMemoryBytes >> 20U),
                      "use smaller arrays");
}

}  // namespace

Word Checker::check_constant(ast::Expr& expr, std::optional<Word> thread_index) {
    check_value(expr);
    if (const auto value = constant_value(expr, thread_index)) return *value;
    throw SourceError(expr.span, "this must be a constant",
                      "use numbers and constants declared above, and do not divide by zero");
}

Word Checker::check_count(ast::Expr& expr, std::string_view what, std::size_t most) {
    check_integer(expr);
    const Word count = check_constant(expr);
    if (count < 1 || std::cmp_greater(count, most)) {
        throw SourceError(expr.span, fmt::format("{} cannot be {}", what, count),
                          fmt::format("use 1 to {}", most));
    }
    return count;
}

SiteId Checker::add_site(Site site) {
    if (site.kind == Site::Kind::Global) global_bytes_ += site.type->size();
    require_room_for_globals(global_bytes_, site.span);
    return program_.add_site(std::move(site));
}

Word Checker::address_of(VariableId id, Span use) {
    Variable& variable = program_.variables[index_of(id)];
    if (variable.type == Type::Monitor || java_locks_.contains(id) ||
        (is_object(variable.type) && row_of(variable.type).words_in_memory == 0)) {
        throw SourceError(use,
                          fmt::format("a pointer to a {} is not supported", name_of(variable.type)),
                          "use it by its name");
    }
    if (!variable.site && !at_.is_unevaluated) {
        Site site{Site::Kind::Global, variable.name, variable.declared, variable.span, id};
        site.is_read_only = variable.declared->element().qualifiers.is_const;
        site.is_hidden = variable.is_hidden;
        variable.site = add_site(std::move(site));
    }
    return pointer_to(block_at(variable.site.value_or(kStringSite)));
}

Word Checker::address_of(const Constant& constant) {
    const Declaration& declared = *constant.declaration;
    if (!constant_sites_.contains(&declared)) {
        Site site{Site::Kind::Global, std::string(declared.name.text), constant.type,
                  declared.name.span};
        site.fills = {{0, constant.type->scalar, constant.value}};
        site.is_read_only = true;
        constant_sites_[&declared] = add_site(std::move(site));
    }
    return pointer_to(block_at(constant_sites_.at(&declared)));
}

VariableId Checker::condition_of(VariableId lock) {
    std::optional<VariableId>& condition = java_locks_.at(lock);
    if (condition) return *condition;
    condition = id_at<VariableId>(program_.variables.size());
    Variable variable;
    variable.name = program_.variable(lock).name + ".waiters";
    variable.type = Type::Condition;
    variable.declared = types_.of(Type::Condition);
    variable.initial = {0};
    variable.monitor = lock;
    variable.span = program_.variable(lock).span;
    program_.variables.push_back(std::move(variable));
    return *condition;
}

void Checker::check_declaration(Declaration& declaration, bool is_local) {
    if (declaration.kind == Declaration::Kind::StaticAssert) {
        if (check_constant(*declaration.initializer) != 0) return;
        throw SourceError(declaration.initializer->span,
                          fmt::format("this static assertion fails: {}", declaration.name.text));
    }
    const bool is_automatic = is_local && declaration.storage == Storage::Automatic;
    std::vector<ast::VariableLength>* const outer =
        std::exchange(at_.lengths, is_automatic ? &declaration.lengths : nullptr);
    declaration.type = resolve(declaration.written);
    at_.lengths = outer;
    if (declaration.kind == Declaration::Kind::Typedef) {
        DataType named = *declaration.type;
        named.alias = declaration.name.text;
        return declare(declaration.name, types_.add(std::move(named)));
    }
    // Functions are found wherever they are defined.
    if (declaration.kind == Declaration::Kind::Tag || declaration.type->is(Kind::Function)) return;
    if (is_automatic) return declare_local(declaration);
    if (declaration.storage != Storage::Extern || declaration.initializer)
        return declare_shared(declaration, is_local);
    const auto global = file_scope_.values.find(declaration.name.text);
    if (is_local && global != file_scope_.values.end()) declare(declaration.name, global->second);
    const auto is_its_definition = [&](const Declaration& other) {
        return other.name.text == declaration.name.text && other.storage != Storage::Extern;
    };
    // So that starting values between here and the definition can point to it.
    if (!is_local && global == file_scope_.values.end() && declaration.type->is_complete() &&
        !declaration.type->qualifiers.is_const &&
        std::ranges::any_of(file_.members.declarations, is_its_definition))
        declare_shared(declaration, false);
}

VariableId Checker::add_variable(const Declaration& declaration, bool is_local) {
    const DataType& element = declaration.type->element();
    const std::size_t cells =
        element.is(Kind::Record) ? 0 : declaration.type->size() / element.size();
    Variable variable;
    variable.name = shown_name(declaration.name.text);
    variable.type = element.primitive;
    variable.scalar = element.scalar;
    variable.declared = declaration.type;
    variable.qualifiers = element.qualifiers;
    variable.is_array = declaration.type->is(Kind::Array);
    variable.initial.resize(cells <= limits::kArrayLength ? cells : 0);
    variable.span = declaration.name.span;
    variable.is_local = is_local || at_.in_library;
    variable.is_hidden = at_.in_library && !is_object(variable.type);
    // Names tell variables apart in traces and repairs.
    for (int count = 2; variable.is_local && program_.find_variable(variable.name); ++count)
        variable.name = fmt::format("{}#{}", declaration.name.text, count);
    // In a monitor's function, a static object is no part of the monitor.
    if (at_.monitor && !is_local) {
        variable.monitor = at_.monitor;
        variable.name = program_.variable(*at_.monitor).name + "." + variable.name;
        variable.discipline = program_.variable(*at_.monitor).discipline;
    }
    const bool is_block =
        variable.length() == 0 || (variable.is_array && declaration.type->inner->is_aggregate()) ||
        (!is_level() && cells > kLongestBareArray) || shared_cells_ + cells > limits::kSharedCells;
    const auto id = id_at<VariableId>(program_.variables.size());
    program_.variables.push_back(std::move(variable));
    shared_cells_ += is_block ? 0 : cells;
    const bool was_unevaluated = std::exchange(at_.is_unevaluated, false);
    if (is_block) address_of(id, declaration.name.span);
    at_.is_unevaluated = was_unevaluated;
    if (is_java_object(declaration.written.base->name.text) && cells == 1) java_locks_[id];
    return id;
}

std::vector<Fill> Checker::fills_of(Declaration& declaration) {
    std::vector<Fill> fills;
    for (ast::Initial& initial : declaration.initials) {
        const Word value = check_constant(initial.value);
        if (!initial.type->is(Kind::Object)) {
            fills.push_back({initial.offset, initial.type->scalar, value});
            continue;
        }
        check_start(initial, value);
        fills.push_back(
            {initial.offset + start_offset(initial.type->primitive), Scalar::Long, value});
    }
    const std::uint32_t step = declaration.type->element().size();
    for (std::uint32_t at = step; declaration.fills && at < declaration.type->size(); at += step)
        fills.push_back({fills[0].offset + at, fills[0].scalar, fills[0].value});
    return fills;
}

void Checker::set_starting_values(Declaration& declaration, VariableId id) {
    const DataType& element = declaration.type->element();
    const bool is_listed_queue = element.primitive == Type::Queue && &element == declaration.type;
    const std::vector<Fill> fills = fills_of(declaration);
    Variable& variable = program_.variables[index_of(id)];
    if (declaration.stretched != nullptr) {
        global_bytes_ += declaration.stretched->size() - declaration.type->size();
        require_room_for_globals(global_bytes_, declaration.name.span);
        program_.sites[index_of(*variable.site)].type = declaration.stretched;
    }
    for (const Fill& fill : fills) {
        if (is_listed_queue) {
            variable.contents.push_back(fill.value);
        } else if (variable.length() > 0) {
            variable.initial[fill.offset / element.size()] = fill.value;
        } else {
            program_.sites[index_of(*variable.site)].fills.push_back(fill);
        }
    }
    // Whoever declares threads has a team of them all.
    if (declaration.name.text == "__omp_barrier")
        variable.initial[0] = std::max<Word>(1, std::ssize(program_.threads));
    const std::optional<Start>& range = row_of(variable.type).start;
    if (range && !range->needed_as.empty() && fills.size() < variable.length() && is_level() &&
        !declaration.written.base->name.text.starts_with("pthread_")) {
        throw SourceError(declaration.name.span,
                          fmt::format("a {} needs {}", name_of(variable.type), range->needed_as),
                          fmt::format("write {} = 2", declaration.name.text));
    }
}

void Checker::declare_shared(Declaration& declaration, bool is_local) {
    const ast::Name& name = declaration.name;
    // Its starting value is worked out before anything runs.
    Body* const body = std::exchange(at_.body, nullptr);
    const bool is_constant = declaration.type->is_scalar() &&
                             declaration.type->qualifiers.is_const &&
                             (is_level() || declaration.initializer);
    const bool is_checked_first = !declaration.type->is_complete() || is_constant || is_level() ||
                                  declaration.storage == Storage::ThreadLocal;
    const bool may_name_itself = is_level() && declaration.type->element().is(Kind::Record) &&
                                 declaration.type->is_complete() &&
                                 declaration.storage != Storage::ThreadLocal;
    if (is_checked_first && !may_name_itself) check_initializer(declaration);
    require_complete(*declaration.type, name.span);
    if (is_constant) {
        const std::vector<Fill> fills = fills_of(declaration);
        declare(name, Constant{fills.empty() ? 0 : fills[0].value, declaration.type, &declaration});
    } else if (declaration.storage == Storage::ThreadLocal) {
        Site site{Site::Kind::ThreadLocal, shown_name(name.text), declaration.type, name.span};
        site.fills = fills_of(declaration);
        site.is_hidden = at_.in_library;
        site.is_private = name.text.starts_with("__");
        declare(name, add_site(std::move(site)));
    } else {
        // C lets a variable be declared again, if only one declaration gives it a value.
        const auto earlier = at_.scopes.back()->values.find(name.text);
        const auto* same = earlier == at_.scopes.back()->values.end() || is_level() || is_local
                               ? nullptr
                               : std::get_if<VariableId>(&earlier->second);
        const bool is_first_value =
            !declaration.initializer || at_.in_library || initialised_.insert(name.text).second;
        const bool repeats = same != nullptr && is_first_value &&
                             compatible(*program_.variable(*same).declared, *declaration.type);
        const VariableId id = repeats ? *same : add_variable(declaration, is_local);
        if (!repeats) declare(name, id);
        if (!is_checked_first || may_name_itself) check_initializer(declaration);
        set_starting_values(declaration, id);
    }
    at_.body = body;
}

void Checker::declare_local(Declaration& declaration) {
    // In a level, a starting value that names the variable means an outer one, if there is any.
    const bool is_in_scope = declaration.type->is_complete() &&
                             !declaration.type->qualifiers.is_const &&
                             !(is_level() && find_value(declaration.name) != nullptr);
    if (is_in_scope) declare(declaration.name, &declaration);
    const bool names_itself_in_sizeof =
        !is_in_scope && !is_level() && declaration.type->is_complete();
    if (names_itself_in_sizeof) declare(declaration.name, &declaration);
    const Declaration* const outer = std::exchange(initialising_, &declaration);
    check_initializer(declaration);
    initialising_ = outer;
    const DataType& type = *declaration.type;
    require_complete(type, declaration.name.span);
    if (names_itself_in_sizeof) at_.scopes.back()->values.erase(declaration.name.text);
    if (type.qualifiers.is_const && type.is_scalar() && declaration.initials.size() == 1) {
        // A true constant, so that it can size an array; it then takes no step.
        if (const auto value = constant_value(declaration.initials[0].value))
            return declare(declaration.name, Constant{*value, &type, &declaration});
    }
    if (!is_in_scope) declare(declaration.name, &declaration);
    const bool fits_frame =
        type.is_scalar() ||
        (type.is(Kind::Array) && type.inner->is_scalar() && type.length.value_or(0) > 0 &&
         *type.length <= (is_level() ? limits::kArrayLength : kLongestBareArray));
    declaration.is_local = true;
    declaration.is_addressed = declaration.is_addressed || !fits_frame;
    if (is_level() && type.element().is(Kind::Object))
        at_.body->local_objects.push_back(&declaration);
    if (at_.body->block != nullptr) return;
    declaration.is_made_early = true;
    at_.body->whole->owned.push_back(&declaration);
}

Declaration& Checker::new_temporary(const DataType* type, Span span) {
    if (at_.body == nullptr) {
        throw SourceError(span, "this needs memory of its own, so it must be in a function",
                          "use a variable");
    }
    Declaration& temporary = file_.temporaries.emplace_back();
    temporary.name = {"__value", span};
    temporary.type = type;
    temporary.is_local = temporary.is_addressed = temporary.is_made_early = true;
    if (!at_.is_unevaluated)
        (at_.body->block != nullptr ? at_.body->block : at_.body->whole)
            ->owned.push_back(&temporary);
    return temporary;
}

}  // namespace interleave::lang
