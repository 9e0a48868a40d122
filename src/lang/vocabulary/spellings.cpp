#include "lang/vocabulary/spellings.hpp"

#include <algorithm>
#include <array>
#include <string>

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
constexpr std::string_view kCKeywords =
    "auto break case char const continue default do double else enum extern float for goto if inline int "
    "long register restrict return short signed sizeof static struct switch typedef typeof union unsigned "
    "void volatile while _Alignas _Alignof _Atomic _Bool _Generic _Noreturn _Static_assert _Thread_local";
// clang-format on

/// In lower case, without underscores.
std::string plain_form(std::string_view name) {
    std::string form = lower_case(std::string(name));
    std::erase(form, '_');
    return form;
}

bool lists_loosely(std::string_view list, std::string_view form) {
    while (!list.empty()) {
        const std::string_view word = take_word(list);
        if (!word.starts_with("__") && plain_form(word) == form) return true;
    }
    return false;
}

void add_words(std::string_view list, std::vector<std::string_view>& words) {
    while (!list.empty()) {
        if (const std::string_view word = take_word(list); !word.starts_with("__"))
            words.push_back(word);
    }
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

std::vector<const Operation*> builtins_named_loosely(std::string_view name) {
    std::vector<const Operation*> found;
    const std::string form = name.starts_with('_') ? "" : plain_form(name);
    for (const Operation* row : all_operations()) {
        if (lists_loosely(row->spellings, form)) found.push_back(row);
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
        if (row && !row->spellings.empty() && !row->spellings.starts_with("__"))
            names.push_back(first_word(row->spellings));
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

std::optional<Type> type_named_loosely(std::string_view name) {
    if (const std::optional<Type> type = type_named(name)) return type;
    if (name == "Lock" || name == "lock_t") return Type::Mutex;
    if (name == "ReentrantLock" || is_java_object(name)) return Type::RecursiveMutex;
    if (name.empty() || name.front() < 'A' || name.front() > 'Z') return std::nullopt;
    for (const Primitive& row : kDeclarable.subspan(index_of(Type::Bool))) {
        if (lists_loosely(row.spellings, plain_form(name))) return row.type;
    }
    return std::nullopt;
}

bool is_java_object(std::string_view name) {
    return name == "Object" || name == "object";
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

bool is_object_initializer(std::string_view name) {
    return std::any_of(kDeclarable.begin(), kDeclarable.end(),
                       [&](const Primitive& row) { return lists(row.initializers, name); });
}

bool is_c_keyword(std::string_view name) {
    return lists(kCKeywords, name);
}

std::vector<std::string_view> c_keywords() {
    std::vector<std::string_view> words;
    add_words(kCKeywords, words);
    return words;
}

bool is_reserved(std::string_view name) {
    return lists(kReserved, name);
}

bool is_contextual_keyword(std::string_view name) {
    return lists(kContextual, name);
}

}  // namespace interleave::lang
