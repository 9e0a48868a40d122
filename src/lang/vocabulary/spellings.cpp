#include "lang/vocabulary/spellings.hpp"

#include <algorithm>
#include <array>

#include "lang/text/plain_text.hpp"

namespace interleave::lang {
namespace {

// clang-format off
constexpr std::string_view kTrue = "true TRUE";
constexpr std::string_view kFalse = "false FALSE";
constexpr std::string_view kIgnoredPrefixes = "shared private public static";
constexpr std::string_view kReserved = "if else while do for break continue return const enum volatile true false";
constexpr std::string_view kContextual =
    "thread daemon interrupt monitor mesa hoare hansen invariant possible final critical reading atomic "
    "transaction weak fifo inheriting define include";
// clang-format on

bool lists(std::string_view list, std::string_view name) {
    while (!list.empty()) {
        if (take_word(list) == name) return true;
    }
    return false;
}

void add_words(std::string_view list, std::vector<std::string_view>& words) {
    while (!list.empty()) words.push_back(take_word(list));
}

std::string_view first_word(std::string_view list) {
    return take_word(list);
}

/// In the order of the tables.
const std::vector<const Operation*>& all_operations() {
    static const std::vector<const Operation*> all = [] {
        std::vector<const Operation*> rows;
        rows.reserve(kOpCodeCount);
        for (const Operation& row : table::kMachineOperations) rows.push_back(&row);
        for (const Primitive& primitive : table::kPrimitives) {
            for (const std::optional<Operation>& row : primitive.operations) {
                if (row) rows.push_back(&*row);
            }
        }
        return rows;
    }();
    return all;
}

/// Those that a variable can be declared with.
constexpr std::span<const Primitive> kDeclarable =
    std::span(table::kPrimitives).first(index_of(Type::Monitor));

}  // namespace

std::vector<const Operation*> builtins_named(std::string_view name) {
    std::vector<const Operation*> found;
    for (const Operation* row : all_operations()) {
        if (lists(row->spellings, name)) found.push_back(row);
    }
    return found;
}

std::vector<std::string_view> builtin_names() {
    std::vector<std::string_view> names;
    for (const Operation* row : all_operations()) add_words(row->spellings, names);
    return names;
}

std::vector<std::string_view> operations_on(Type type) {
    std::vector<std::string_view> names;
    for (const std::optional<Operation>& row : row_of(family_of(type)).operations) {
        if (row && !row->spellings.empty()) names.push_back(first_word(row->spellings));
    }
    return names;
}

Type owner_of(const Operation& operation) {
    for (const Primitive& primitive : table::kPrimitives) {
        for (const std::optional<Operation>& row : primitive.operations) {
            if (row && row->code == operation.code) return primitive.type;
        }
    }
    return Type::Int;
}

std::string_view verb_of(OpCode code) {
    return row_of(code).verb.empty() ? first_word(row_of(code).spellings) : row_of(code).verb;
}

std::optional<Type> type_named(std::string_view name) {
    for (const Primitive& row : kDeclarable) {
        if (lists(row.spellings, name)) return row.type;
    }
    return std::nullopt;
}

std::string_view name_of(Type type) {
    return first_word(row_of(type).spellings);
}

std::vector<std::string_view> type_names() {
    std::vector<std::string_view> names;
    for (const Primitive& row : kDeclarable) add_words(row.spellings, names);
    return names;
}

std::optional<bool> truth_named(std::string_view name) {
    if (lists(kTrue, name)) return true;
    if (lists(kFalse, name)) return false;
    return std::nullopt;
}

bool is_ignored_prefix(std::string_view name) {
    return lists(kIgnoredPrefixes, name);
}

bool is_initializer_for(std::string_view name, Type type) {
    return lists(row_of(type).initializers, name);
}

bool is_reserved(std::string_view name) {
    return lists(kReserved, name);
}

bool is_contextual_keyword(std::string_view name) {
    return lists(kContextual, name);
}

}  // namespace interleave::lang
