#include "lang/check/declarations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

#include "lang/check/expressions.hpp"
#include "lang/check/initializers.hpp"
#include "lang/check/names.hpp"
#include "lang/check/types.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang::check {
namespace {

using Duration = ast::Declaration::Storage;

/// In C, a longer array is a block: it is likely to be passed around, and would swell every state.
std::size_t longest_bare_array(const Unit& unit) {
    return unit.is_level() ? limits::kArrayLength : 64;
}

/// The library's own things, as the player should see them.
std::string shown_name(std::string_view name) {
    if (!name.starts_with("__")) return std::string(name);
    std::string shown(name.substr(2));
    std::ranges::replace(shown, '_', ' ');
    return shown.ends_with(' ') ? shown.substr(0, shown.size() - 1) : shown;
}

void check_start(const checked::Initial& initial, Word value) {
    const std::string_view type = name_of(initial.type->primitive);
    const std::optional<Start>& range = row_of(initial.type->primitive).start;
    if (!range || (value >= range->least && value <= range->most)) return;
    throw SourceError(initial.value.span, fmt::format("this {} cannot start at {}", type, value),
                      fmt::format("use {} to {}", range->least, range->most));
}

/// Gives the type of its block.
const DataType* check_any_initializer(Unit& unit, const ast::Declaration& written,
                                      Declaration& declaration) {
    if (written.initializer) {
        return check_initializer(
            unit, declaration, *written.initializer,
            unit.at.body == nullptr && written.storage != Duration::ThreadLocal);
    }
    if (!unit.is_level() || !declaration.type->element().qualifiers.is_const)
        return declaration.type;
    throw SourceError(declaration.span, "a constant needs a value",
                      fmt::format("write {} = 1", declaration.name));
}

VariableId add_variable(Unit& unit, const ast::Declaration& written, const DataType* type,
                        bool is_local) {
    const DataType& element = type->element();
    const std::size_t cells = element.is(Kind::Record) ? 0 : type->size() / element.size();
    Variable variable;
    variable.name = shown_name(written.name.text);
    variable.type = element.primitive;
    variable.scalar = element.scalar;
    variable.declared = type;
    variable.qualifiers = element.qualifiers;
    variable.is_array = type->is(Kind::Array);
    variable.initial.resize(cells <= limits::kArrayLength ? cells : 0);
    variable.span = written.name.span;
    variable.is_local = is_local || unit.at.in_library;
    variable.is_hidden = unit.at.in_library && !is_object(variable.type);
    // Names tell variables apart in traces and repairs.
    for (int count = 2; variable.is_local && unit.program.find_variable(variable.name); ++count)
        variable.name = fmt::format("{}#{}", written.name.text, count);
    // In a monitor's function, a static object is no part of the monitor.
    if (unit.at.monitor && !is_local) {
        const Variable& monitor = unit.program.variable(*unit.at.monitor);
        variable.monitor = unit.at.monitor;
        variable.name = monitor.name + "." + variable.name;
        variable.discipline = monitor.discipline;
    }
    const VariableId id = unit.storage.add_variable(std::move(variable), longest_bare_array(unit));
    if (is_java_object(written.written.base->name.text) && cells == 1)
        unit.storage.add_java_lock(id);
    return id;
}

/// C lets a variable be declared again, if only one declaration gives it a value.
VariableId declare_variable(Unit& unit, const ast::Declaration& written, const DataType* type,
                            bool is_local) {
    const std::map<std::string_view, Meaning>& values = unit.at.scopes.back()->values;
    const auto earlier = values.find(written.name.text);
    const auto* same = earlier == values.end() || unit.is_level() || is_local
                           ? nullptr
                           : std::get_if<VariableId>(&earlier->second);
    const bool is_first_value = !written.initializer || unit.at.in_library ||
                                unit.initialised.insert(written.name.text).second;
    if (same != nullptr && is_first_value &&
        compatible(*unit.program.variable(*same).declared, *type))
        return *same;
    const VariableId id = add_variable(unit, written, type, is_local);
    declare(unit, written.name, id);
    return id;
}

void set_starting_values(Unit& unit, const ast::Declaration& written,
                         const Declaration& declaration, const DataType* block, VariableId id) {
    const DataType& element = declaration.type->element();
    const bool is_listed_queue = element.primitive == Type::Queue && &element == declaration.type;
    const std::vector<Fill> fills = fills_of(declaration);
    Variable& variable = unit.program.variables[index_of(id)];
    if (block != declaration.type) unit.storage.stretch(id, block, declaration.span);
    for (const Fill& fill : fills) {
        if (is_listed_queue) {
            variable.contents.push_back(fill.value);
        } else if (variable.length() > 0) {
            variable.initial[fill.offset / element.size()] = fill.value;
        } else {
            unit.program.sites[index_of(*variable.site)].fills.push_back(fill);
        }
    }
    // Whoever declares threads has a team of them all.
    if (declaration.name == "__omp_barrier")
        variable.initial[0] = std::max<Word>(1, std::ssize(unit.program.threads));
    const std::optional<Start>& range = row_of(variable.type).start;
    if (range && !range->needed_as.empty() && fills.size() < variable.length() && unit.is_level() &&
        !written.written.base->name.text.starts_with("pthread_")) {
        throw SourceError(declaration.span,
                          fmt::format("a {} needs {}", name_of(variable.type), range->needed_as),
                          fmt::format("write {} = 2", declaration.name));
    }
}

void declare_shared(Unit& unit, const ast::Declaration& written, Declaration& declaration,
                    bool is_local) {
    const ast::Name& name = written.name;
    // Its starting value is worked out before anything runs.
    const ScopedValue outside(unit.at.body, nullptr);
    const DataType& declared = *declaration.type;
    const bool is_thread_local = written.storage == Duration::ThreadLocal;
    const bool is_constant = declared.is_scalar() && declared.qualifiers.is_const &&
                             (unit.is_level() || written.initializer);
    const bool may_name_itself = declared.is_complete() && !is_constant && !is_thread_local &&
                                 (!unit.is_level() || declared.element().is(Kind::Record));
    const DataType* block =
        may_name_itself ? nullptr : check_any_initializer(unit, written, declaration);
    require_complete(*declaration.type, name.span);
    if (is_constant) {
        const std::vector<Fill> fills = fills_of(declaration);
        declare(unit, name,
                NamedConstant{fills.empty() ? 0 : fills[0].value, declaration.type, &declaration});
    } else if (is_thread_local) {
        Site site{Site::Kind::ThreadLocal, shown_name(name.text), declaration.type, name.span};
        site.fills = fills_of(declaration);
        site.is_hidden = unit.at.in_library;
        site.is_private = name.text.starts_with("__");
        declare(unit, name, unit.storage.add_site(std::move(site)));
    } else {
        const VariableId id = declare_variable(unit, written, declaration.type, is_local);
        if (may_name_itself) block = check_any_initializer(unit, written, declaration);
        set_starting_values(unit, written, declaration, block, id);
    }
}

void declare_extern(Unit& unit, const ast::Declaration& written, Declaration& declaration,
                    bool is_local) {
    const auto global = unit.file_scope.values.find(declaration.name);
    if (global != unit.file_scope.values.end()) {
        if (is_local) declare(unit, written.name, global->second);
        return;
    }
    const auto is_its_definition = [&](const ast::Declaration& other) {
        return other.name.text == declaration.name && other.storage != Duration::Extern;
    };
    // So that starting values between here and the definition can point to it.
    if (!is_local && declaration.type->is_complete() && !declaration.type->qualifiers.is_const &&
        std::ranges::any_of(unit.file.members.declarations, is_its_definition))
        declare_shared(unit, written, declaration, false);
}

void declare_local(Unit& unit, const ast::Declaration& written, Declaration& local) {
    const ast::Name& name = written.name;
    // In a level, a starting value that names the variable means an outer one, if there is any.
    const bool is_in_scope = local.type->is_complete() && !local.type->qualifiers.is_const &&
                             !(unit.is_level() && find_value(unit, name) != nullptr);
    const bool names_itself_in_sizeof =
        !is_in_scope && !unit.is_level() && local.type->is_complete();
    if (is_in_scope || names_itself_in_sizeof) declare(unit, name, &local);
    {
        const ScopedValue initialising(unit.at.initialising, &local);
        check_any_initializer(unit, written, local);
    }
    const DataType& type = *local.type;
    require_complete(type, name.span);
    if (names_itself_in_sizeof) unit.at.scopes.back()->values.erase(name.text);
    if (type.qualifiers.is_const && type.is_scalar() && local.initials.size() == 1) {
        // A true constant, so that it can size an array; it then takes no step.
        if (const auto value = constant_value(local.initials[0].value))
            return declare(unit, name, NamedConstant{*value, &type, &local});
    }
    if (!is_in_scope) declare(unit, name, &local);
    const bool fits_frame = type.is_scalar() || (type.is(Kind::Array) && type.inner->is_scalar() &&
                                                 type.length.value_or(0) > 0 &&
                                                 *type.length <= longest_bare_array(unit));
    local.is_local = true;
    local.is_addressed = local.is_addressed || !fits_frame;
    Body& body = *unit.at.body;
    if (unit.is_level() && type.element().is(Kind::Object)) body.local_objects.push_back(&local);
    if (body.innermost_owned != nullptr) return;
    local.is_made_early = true;
    body.owned.push_back(&local);
}

}  // namespace

const Declaration& check_declaration(Unit& unit, const ast::Declaration& written, bool is_local) {
    Declaration& declaration = unit.new_declaration(written.name);
    if (written.kind == ast::Declaration::Kind::StaticAssert) {
        const Expr holds = check_value(unit, *written.initializer);
        if (as_constant(holds) != 0) return declaration;
        throw SourceError(holds.span,
                          fmt::format("this static assertion fails: {}", written.name.text));
    }
    const bool is_automatic = is_local && written.storage == Duration::Automatic;
    {
        const ScopedValue lengths(unit.at.lengths, is_automatic ? &declaration.lengths : nullptr);
        declaration.type = resolve(unit, written.written);
    }
    if (written.kind == ast::Declaration::Kind::Typedef) {
        DataType named = *declaration.type;
        named.alias = declaration.name;
        declare(unit, written.name, unit.types.add(std::move(named)));
        return declaration;
    }
    // Functions are found wherever they are defined.
    if (written.kind == ast::Declaration::Kind::Tag || declaration.type->is(Kind::Function))
        return declaration;
    if (is_automatic) {
        declare_local(unit, written, declaration);
    } else if (written.storage != Duration::Extern || written.initializer) {
        declare_shared(unit, written, declaration, is_local);
    } else {
        declare_extern(unit, written, declaration, is_local);
    }
    return declaration;
}

Declaration& new_temporary(Unit& unit, const DataType* type, Span span) {
    Body* body = unit.at.body;
    if (body == nullptr) {
        throw SourceError(span, "this needs memory of its own, so it must be in a function",
                          "use a variable");
    }
    Declaration& temporary = unit.new_declaration({"__value", span}, type);
    temporary.is_local = temporary.is_addressed = temporary.is_made_early = true;
    if (!unit.at.is_unevaluated)
        (body->innermost_owned != nullptr ? *body->innermost_owned : body->owned)
            .push_back(&temporary);
    return temporary;
}

std::vector<Fill> fills_of(const Declaration& declaration) {
    std::vector<Fill> fills;
    for (const checked::Initial& initial : declaration.initials) {
        const Word value = as_constant(initial.value);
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

}  // namespace interleave::lang::check
