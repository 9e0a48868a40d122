#include "lang/library/library.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <utility>

#include "lang/read/header_macros.hpp"

namespace interleave {
std::vector<std::pair<std::string_view, std::string_view>> embedded_c_library();
}

namespace interleave::lang::library {
namespace {

constexpr auto kHeaders = std::to_array<std::string_view>(
    {"errno.h", "fcntl.h", "getopt.h", "limits.h", "pthread.h", "semaphore.h", "stdarg.h",
     "stdint.h", "stdio.h", "stdlib.h", "threads.h", "unistd.h"});

struct Entry {
    enum class Kind : std::uint8_t { Variable, Function, Type, Tag };

    Kind kind = Kind::Variable;
    std::string_view text;
};

bool is_in_name(char c) {
    return c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
}

std::string_view last_name_in(std::string_view text) {
    while (!is_in_name(text.back())) text.remove_suffix(1);
    std::size_t start = text.size();
    while (start > 0 && is_in_name(text[start - 1])) --start;
    return text.substr(start);
}

/// Each declaration of the library declares one name, and only its first line starts with a word.
/// So it can be found without lexing the others, which would take longer than most compilations.
class Index {
public:
    Index() {
        for (auto [name, rest] : embedded_c_library()) {
            while (!rest.empty()) {
                std::size_t end = 0;
                do {
                    end = std::min(rest.find('\n', end), rest.size() - 1) + 1;
                } while (end < rest.size() && !is_in_name(rest[end]));
                if (is_in_name(rest.front())) add(rest.substr(0, end));
                rest.remove_prefix(end);
            }
        }
    }

    std::map<std::string_view, Entry> names;
    std::map<std::string_view, Entry> tags;

private:
    void add(std::string_view text) {
        Entry entry{text.starts_with("typedef ") ? Entry::Kind::Type : Entry::Kind::Variable, text};
        std::size_t end = text.find_first_of("(=[;{");
        const std::string_view after = text.substr(end);
        if (after.starts_with("(*")) {
            end = text.find(')', end);
        } else if (after.starts_with('(')) {
            entry.kind = Entry::Kind::Function;
        } else if (after.starts_with('{') && entry.kind == Entry::Kind::Type) {
            end = text.find(';', text.find("\n}"));
        } else if (after.starts_with('{')) {
            entry.kind = Entry::Kind::Tag;
        }
        (entry.kind == Entry::Kind::Tag ? tags : names)
            .emplace(last_name_in(text.substr(0, end)), entry);
    }
};

const Index& index() {
    static const Index built;
    return built;
}

Entry find(const std::map<std::string_view, Entry>& entries, std::string_view name) {
    const auto found = entries.find(name);
    return found == entries.end() ? Entry{} : found->second;
}

std::span<const Token> tokens_of(const Entry& entry) {
    if (entry.text.empty()) return {};
    static HeaderMacros macros(kHeaders);
    return macros.expanded(entry.text);
}

}  // namespace

std::span<const Token> declaration_of(std::string_view name) {
    return tokens_of(find(index().names, name));
}

std::span<const Token> definition_of_tag(std::string_view tag) {
    return tokens_of(find(index().tags, tag));
}

bool has_type(std::string_view name) {
    return find(index().names, name).kind == Entry::Kind::Type;
}

bool has_function(std::string_view name) {
    return find(index().names, name).kind == Entry::Kind::Function;
}

std::vector<std::string_view> function_names() {
    std::vector<std::string_view> found;
    for (const auto& [name, entry] : index().names) {
        if (entry.kind == Entry::Kind::Function && !name.starts_with("__")) found.push_back(name);
    }
    return found;
}

}  // namespace interleave::lang::library
