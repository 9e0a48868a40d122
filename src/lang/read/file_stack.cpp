#include "lang/read/file_stack.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lang/limits.hpp"
#include "lang/read/read_limits.hpp"
#include "lang/read/system_headers.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {

std::optional<HeaderName> header_name_in(std::span<const Token> tokens) {
    if (tokens.empty()) return std::nullopt;
    // A backslash in a header's name escapes nothing.
    if (const std::string_view text = tokens[0].text;
        text.size() > 2 && text.starts_with('"') && text.ends_with('"'))
        return HeaderName{std::string(text.substr(1, text.size() - 2)), true, 1};
    if (!tokens[0].is("<")) return std::nullopt;
    const auto close =
        static_cast<std::size_t>(std::ranges::find(tokens, ">", &Token::text) - tokens.begin());
    if (close == tokens.size() || close == 1) return std::nullopt;
    return HeaderName{spelling_of(tokens.subspan(1, close - 1)), false, close + 1};
}

FileStack::FileStack(Workspace& workspace, Source& source)
    : workspace_(workspace),
      source_(source),
      main_{{}, Provenance::Program, workspace.keep(std::string(source.main_text()))},
      predefined_{{}, Provenance::Predefined, predefined_macros()} {
    count_bytes(main_.text.size(), {});
    open(main_, {});
    open(predefined_, {});
}

Token FileStack::take() {
    Token token = peek();
    OpenFile& top = open_.back();
    ++top.next;
    if (!is_users(provenance())) token.span = top.directive;
    // Even in a group that is skipped: it has swallowed the #endif.
    if (token.kind == TokenKind::UnclosedComment) reject_if_foreign(token);
    workspace_.spend(token, token.span);
    return token;
}

std::vector<Token> FileStack::take_line() {
    std::vector<Token> line{take()};
    while (!peek().starts_line) line.push_back(take());
    return line;
}

bool FileStack::can_include(const HeaderName& header, Span directive) {
    return find(header, directive) != nullptr;
}

void FileStack::include(const HeaderName& header, Span directive) {
    File* file = find(header, directive);
    // A level has its library without asking, and none of C's macros.
    if (workspace_.is_level() && (file == nullptr || !is_users(file->provenance))) return;
    if (file == nullptr) {
        throw SourceError(directive, fmt::format("cannot find the header '{}'", header.name),
                          advice_on_missing_header(header.name));
    }
    if (file->is_once) return;
    if (is_users(file->provenance) && depth() > limits::kIncludeDepth) {
        throw SourceError(
            directive, fmt::format("#include is nested more than {} deep", limits::kIncludeDepth),
            fmt::format("if '{}' ends up including itself, start it with #pragma once",
                        header.name));
    }
    open(*file, directive);
}

FileStack::File* FileStack::find(const HeaderName& header, Span directive) {
    File* users = header.is_quoted ? find_users_file(header.name, directive) : nullptr;
    if (users != nullptr) return users;
    File* system = find_system_header(header.name);
    return system != nullptr ? system : find_users_file(header.name, directive);
}

FileStack::File* FileStack::find_system_header(std::string_view wanted) {
    const auto header = system_headers().find(wanted);
    if (header == system_headers().end()) return nullptr;
    const auto& [name, text] = *header;
    return &system_files_.try_emplace(name, File{std::string(name), Provenance::SystemHeader, text})
                .first->second;
}

FileStack::File* FileStack::find_users_file(const std::string& name, Span directive) {
    const auto& find_include = workspace_.environment().find_include;
    if (!find_include) return nullptr;
    const std::string& from = open_.back().file->name;
    const auto [search, is_new] = searches_.try_emplace({name, from}, nullptr);
    if (!is_new) return search->second;
    if (searches_.size() > limits::kIncludeSearches) {
        throw SourceError(
            directive,
            fmt::format("the program looks for more than {} headers", limits::kIncludeSearches),
            "include fewer");
    }
    std::optional<IncludedFile> found;
    try {
        found = find_include(name, from);
    } catch (const SourceError& error) {
        throw SourceError(directive, error.what(), error.suggestion());
    }
    if (!found) return nullptr;
    auto known = users_files_.find(found->name);
    if (known == users_files_.end()) {
        count_bytes(found->text.size(), directive);
        const std::string_view text = workspace_.keep(std::move(found->text));
        known =
            users_files_.emplace(found->name, File{found->name, Provenance::Program, text}).first;
    }
    search->second = &known->second;
    return search->second;
}

void FileStack::count_bytes(std::size_t bytes, Span directive) {
    bytes_ += bytes;
    if (bytes_ <= limits::kCodeBytes) return;
    throw SourceError(directive,
                      open_.empty() ? "the code is larger than 1 MiB"
                                    : "with this header, the code is larger than 1 MiB",
                      "make it smaller");
}

void FileStack::open(File& file, Span directive) {
    const bool is_main = &file == &main_;
    if (file.tokens.empty()) {
        file.tokens = workspace_.tokens_of(file.text);
        const std::uint32_t offset =
            is_users(file.provenance) && !is_main ? source_.append(file.name, file.text) : 0;
        for (Token& token : file.tokens)
            token.span = {token.span.begin + offset, token.span.end + offset};
    }
    open_.push_back({&file, is_main ? workspace_.environment().file_name : file.name, directive});
}

std::int64_t FileStack::presumed_line(Span span) const {
    return source_.position_of(span.begin).line + open_.back().line_shift;
}

void FileStack::presume(Span directive, std::int64_t next_line, std::optional<std::string> name) {
    open_.back().line_shift = next_line - (source_.position_of(directive.end).line + 1);
    if (name) open_.back().presumed_name = std::move(*name);
}

}  // namespace interleave::lang
