#include "lang/library/library.hpp"

#include <cstddef>
#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>

#include "lang/read/preprocess.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave {
std::vector<std::pair<std::string_view, std::string_view>> embedded_c_library();
}

namespace interleave::lang::library {
namespace {

constexpr std::string_view kIncludes = R"(
#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <limits.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <threads.h>
#include <unistd.h>
)";

struct Entry {
    enum class Kind : std::uint8_t { Variable, Function, Type };

    Kind kind = Kind::Variable;
    std::span<const Token> tokens;
};

/// The parser asks about most names, and a program that needs no index starts sooner without it.
bool could_be_type(std::string_view name) {
    return name.find('_') != std::string_view::npos ||
           lists("bool ushort uint ulong FILE DIR", name);
}

/// Each declaration of the library declares one name, so that it can be found without parsing.
class Index {
public:
    Index() {
        std::string text(kIncludes);
        for (const auto& file : embedded_c_library()) text += file.second;
        Source source(std::move(text));
        Environment environment;
        environment.dialect = Dialect::C;
        preprocessed_ = preprocess(source, environment);
        for (std::span<const Token> rest = preprocessed_.tokens; rest.size() > 1;)
            rest = rest.subspan(add_first(rest));
    }

    std::map<std::string_view, Entry> names;
    std::map<std::string_view, Entry> tags;

private:
    /// Gives its length.
    std::size_t add_first(std::span<const Token> tokens) {
        Entry entry{tokens[0].is("typedef") ? Entry::Kind::Type : Entry::Kind::Variable, {}};
        std::string_view name;
        bool is_named = false;
        std::size_t end = 0;
        for (int depth = 0; end == 0 || depth > 0 ||
                            !tokens[end - 1].is(entry.kind == Entry::Kind::Function ? "}" : ";");) {
            const Token& token = tokens[end++];
            if (depth == 0 && !is_named) {
                if (token.kind == TokenKind::Name) name = token.text;
                if (token.is("(") && tokens[end].is("*")) name = tokens[end + 1].text;
                if (token.is("(") && !tokens[end].is("*")) entry.kind = Entry::Kind::Function;
                is_named = token.is("(") || token.is("=") || token.is("[");
            }
            if (token.is("(") || token.is("{")) ++depth;
            if (token.is(")") || token.is("}")) --depth;
        }
        if (entry.kind == Entry::Kind::Type && !could_be_type(name))
            throw std::logic_error("could_be_type must allow " + std::string(name));
        entry.tokens = tokens.first(end);
        (tokens[0].is("struct") && tokens[2].is("{") ? tags : names).emplace(name, entry);
        return end;
    }

    Preprocessed preprocessed_;
};

const Index& index() {
    static const Index built;
    return built;
}

Entry find(const std::map<std::string_view, Entry>& entries, std::string_view name) {
    const auto found = entries.find(name);
    return found == entries.end() ? Entry{} : found->second;
}

}  // namespace

std::span<const Token> declaration_of(std::string_view name) {
    return find(index().names, name).tokens;
}

std::span<const Token> definition_of_tag(std::string_view tag) {
    return find(index().tags, tag).tokens;
}

bool has_type(std::string_view name) {
    return could_be_type(name) && find(index().names, name).kind == Entry::Kind::Type;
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
