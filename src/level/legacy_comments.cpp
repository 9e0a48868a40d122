#include "level/legacy_comments.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/json/strict_json.hpp"
#include "io/text_file.hpp"
#include "lang/read/lexer.hpp"

namespace interleave::level {
namespace {

/// For each byte of the code, whether it is in a comment.
std::vector<bool> comment_map(std::string_view code) {
    std::vector<bool> map(code.size());
    for (const lang::Token& token : lang::lex(code, lang::Dialect::Level)) {
        if (token.kind == lang::TokenKind::Comment)
            std::fill(map.begin() + token.span.begin, map.begin() + token.span.end, true);
    }
    return map;
}

/// Blanks the comments of a program that is held in JSON strings.
void blank_comments(const io::TextFile& file, const io::Json* code, std::string& text) {
    if (code == nullptr) return;
    const std::vector<bool> is_comment = comment_map(code->as_text());
    std::size_t at = 0;
    for (const io::Json& line : code->as_list()) {
        const std::vector<std::uint32_t> offsets = io::offsets_in_file(file, line);
        for (std::size_t i = 0; i < line.text.size(); ++i) {
            if (is_comment[at + i]) text[offsets[i]] = ' ';
        }
        at += line.text.size() + 1;
    }
}

}  // namespace

void check_program_encoding(const io::TextFile& file, lang::Dialect dialect) {
    // In C they can be in strings too, where only what is printed depends on them. The note says
    // so.
    if (file.guessed.empty() || dialect == lang::Dialect::C) return;
    const std::vector<bool> is_comment = comment_map(file.source.text());
    io::refuse_guesses_outside(file, [&](std::uint32_t offset) { return is_comment[offset]; });
}

void check_level_encoding(const io::TextFile& file, const io::Json& root) {
    if (file.guessed.empty()) return;
    std::string text = io::to_strict_json(file.source.text());
    blank_comments(file, root.find("code"), text);
    if (const io::Json* challenges = root.find("challenges")) {
        for (const io::Json& challenge : challenges->as_list())
            blank_comments(file, challenge.find("solution"), text);
    }
    io::refuse_guesses_outside(file, [&](std::uint32_t offset) { return text[offset] == ' '; });
}

}  // namespace interleave::level
