#include "lang/check/notes/enum_holders.hpp"

#include <cstdint>
#include <map>
#include <optional>
#include <ranges>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "lang/program/value_text.hpp"

namespace interleave::lang {
namespace {

/// What each variable is set to. A variable is known by where it is declared.
class Settings {
public:
    Settings(const checked::File& file, const Program& program) : program_(program) {
        for (const checked::Declaration& declaration : file.all_declarations) {
            for (const checked::Initial& initial : declaration.initials)
                values_[declaration.span.begin].push_back(&initial.value);
        }
        for (const checked::Function& function : file.all_functions) {
            if (function.body && !function.in_library) read(*function.body);
        }
        for (const checked::Thread& thread : file.threads) read(*thread.body);
        for (const checked::Stmt& statement : file.set_up) read(statement);
    }

    /// Null unless all that it is set to comes from one enum.
    [[nodiscard]] const Record* enum_of(Span declaration) const {
        const std::set<const Record*> found = origins_of(declaration.begin);
        // A lone enumerator is a way to write a constant.
        const Record* only = found.size() == 1 ? *found.begin() : nullptr;
        return only != nullptr && only->members.size() > 1 ? only : nullptr;
    }

private:
    struct Access {
        OpCode code;
        std::span<const checked::Expr> arguments;
    };

    /// Of `exchange`, `atomic_load` and their kin, whose first argument is the variable.
    static std::optional<Access> access_in(const checked::Expr& expr) {
        std::optional<Access> call;
        if (const auto* builtin = expr.node.as<checked::BuiltinCall>())
            call = {builtin->code, builtin->arguments};
        if (const auto* atomic = expr.node.as<checked::AtomicCall>())
            call = {atomic->code, atomic->arguments};
        return call && !call->arguments.empty() &&
                       (reads_memory(call->code) || writes_memory(call->code))
                   ? call
                   : std::nullopt;
    }

    [[nodiscard]] std::optional<std::uint32_t> variable_in(const checked::Expr& expr) const {
        if (const auto* shared = expr.node.as<checked::Shared>())
            return program_.variable(shared->variable).span.begin;
        const checked::Declaration* local = local_of(expr);
        return local != nullptr ? std::optional(local->span.begin) : std::nullopt;
    }

    /// A null value is arithmetic.
    void set(const checked::Expr& target, const checked::Expr* value) {
        if (const auto variable = variable_in(target)) values_[*variable].push_back(value);
    }

    void read(const checked::Stmt& statement) {
        for (const checked::Expr* expr : expressions_of(statement)) read(*expr);
        for (const checked::Stmt* child : children_of(statement)) read(*child);
    }

    void read(const checked::Expr& expr) {
        if (const auto* assign = expr.node.as<checked::Assign>())
            set(*assign->target, &*assign->value);
        if (const auto* update = expr.node.as<checked::Update>()) set(*update->target, nullptr);
        if (const auto access = access_in(expr); access && writes_memory(access->code))
            set(access->arguments.front(),
                access->code == OpCode::FetchAdd || access->arguments.size() == 1
                    ? nullptr
                    : &access->arguments.back());
        if (const auto* call = expr.node.as<checked::FunctionCall>()) {
            for (const auto& [parameter, argument] :
                 std::views::zip(call->function->parameters, call->arguments))
                values_[parameter->span.begin].push_back(&argument);
        }
        if (const checked::Stmt* block = statements_in(expr)) read(*block);
        for (const checked::Expr* operand : operands_of(expr)) read(*operand);
    }

    /// The enums that its values come from, with null for anything else.
    [[nodiscard]] std::set<const Record*> origins_of(std::uint32_t variable) const {
        std::set<std::uint32_t> seen;
        std::set<const Record*> found;
        std::vector<const checked::Expr*> pending;
        const auto open = [&](std::uint32_t next) {
            if (const auto values = values_.find(next);
                values != values_.end() && seen.insert(next).second)
                pending.insert(pending.end(), values->second.begin(), values->second.end());
        };
        for (open(variable); !pending.empty();) {
            const checked::Expr* value = pending.back();
            pending.pop_back();
            if (value == nullptr || is_enum(*value->type)) {
                found.insert(value != nullptr ? value->type->record : nullptr);
            } else if (const auto* cast = value->node.as<checked::Cast>()) {
                pending.push_back(&*cast->operand);
            } else if (const auto* choice = value->node.as<checked::Conditional>()) {
                pending.insert(pending.end(), {&*choice->then, &*choice->otherwise});
            } else if (const auto access = access_in(*value)) {
                pending.push_back(&access->arguments.front());
            } else if (const auto source = variable_in(*value)) {
                open(*source);
            } else {
                found.insert(nullptr);
            }
        }
        return found;
    }

    const Program& program_;
    std::map<std::uint32_t, std::vector<const checked::Expr*>> values_;
};

const DataType* with_enum(DataTypes& types, const DataType& type, const Record* enumerators) {
    DataType copy = type;
    if (type.is(DataType::Kind::Array)) {
        copy.inner = with_enum(types, *type.inner, enumerators);
    } else {
        copy.record = enumerators;
    }
    return types.add(std::move(copy));
}

}  // namespace

void type_enum_holders(const checked::File& file, Program& program) {
    const Settings settings(file, program);
    std::map<std::uint32_t, const Record*> known;
    const auto retype = [&](const DataType*& type, Span declaration) {
        if (type == nullptr || !type->element().is_integer() ||
            type->element().scalar == Scalar::Bool || is_enum(type->element()))
            return;
        const auto [entry, is_new] = known.try_emplace(declaration.begin);
        if (is_new) entry->second = settings.enum_of(declaration);
        if (entry->second != nullptr) type = with_enum(*program.types, *type, entry->second);
    };
    // Nothing here follows what is written through a pointer.
    for (Variable& variable : program.variables) {
        if (!variable.may_be_in_block() && !variable.is_hidden)
            retype(variable.declared, variable.span);
    }
    for (Thread& thread : program.threads) {
        for (Local& local : thread.code.locals) {
            if (!local.is_addressed && !local.is_hidden) retype(local.declared, local.span);
        }
    }
}

}  // namespace interleave::lang
