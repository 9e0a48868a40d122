#include "lang/read/header_macros.hpp"

#include <algorithm>
#include <cstddef>

#include "lang/read/system_headers.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::lang {
namespace {

/// With the lines that backslashes join to it.
std::string_view take_joined_line(std::string_view& text) {
    std::size_t end = text.find('\n');
    while (end != std::string_view::npos &&
           (text.substr(0, end).ends_with('\\') || text.substr(0, end).ends_with("\\\r")))
        end = text.find('\n', end + 1);
    const std::string_view line = text.substr(0, end);
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

Environment environment_for_c() {
    Environment environment;
    environment.dialect = Dialect::C;
    return environment;
}

}  // namespace

HeaderMacros::HeaderMacros(std::span<const std::string_view> headers)
    : environment_(environment_for_c()) {
    index(predefined_macros(), Provenance::Predefined);
    for (const std::string_view name : headers) index_header(name);
}

void HeaderMacros::index_header(std::string_view name) {
    if (headers_.insert(name).second) index(system_headers().at(name), Provenance::SystemHeader);
}

// Conditionals are ignored. One holds for all C, and the other only chooses what `assert` means.
void HeaderMacros::index(std::string_view text, Provenance provenance) {
    while (!text.empty()) {
        std::string_view line = take_joined_line(text);
        const std::string_view directive = take_word(line);
        if (directive == "#include") index_header(line.substr(1, line.find('>') - 1));
        if (directive != "#define") continue;
        const auto ends_name = [](char c) { return c == ' ' || c == '(' || c == '\r'; };
        definitions_[{line.begin(), std::ranges::find_if(line, ends_name)}] = {line, provenance};
    }
}

void HeaderMacros::define_those_in(std::span<const Token> tokens) {
    for (const Token& token : tokens) {
        if (token.kind != TokenKind::Name || state_.macros.find(token.text) != nullptr) continue;
        const auto found = definitions_.find(token.text);
        if (found == definitions_.end()) continue;
        std::vector<Token> line = state_.workspace.tokens_of(found->second.text);
        line.pop_back();
        state_.macros.define(line, {}, found->second.provenance);
        define_those_in(line);
    }
}

std::span<const Token> HeaderMacros::expanded(std::string_view lasting) {
    const std::scoped_lock lock(mutex_);
    const auto [expansion, is_new] = expansions_.try_emplace(lasting);
    if (is_new) {
        const std::vector<Token> tokens = state_.workspace.tokens_of(lasting);
        define_those_in(tokens);
        expansion->second = Expander(state_, tokens).rest();
    }
    return expansion->second;
}

std::span<const Token> HeaderMacros::constant(std::string_view name) {
    const auto found = definitions_.find(name);
    if (found == definitions_.end() || found->second.provenance != Provenance::SystemHeader ||
        found->second.text.substr(name.size()).starts_with('('))
        return {};
    return expanded(found->first);
}

std::span<const Token> system_constant(std::string_view name) {
    static HeaderMacros macros = [] {
        std::vector<std::string_view> all;
        for (const auto& header : system_headers()) all.push_back(header.first);
        return HeaderMacros(all);
    }();
    return macros.constant(name);
}

}  // namespace interleave::lang
