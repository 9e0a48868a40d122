#include "game/grading/person_name.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <utf8.h>

#include <algorithm>
#include <cstddef>
#include <iterator>

#include "io/diagnostic.hpp"

namespace interleave::game {
namespace {

/// The plain letter for each of a range of characters, or a dot where there is none.
constexpr char32_t kFirstLatin = 0xC0;
constexpr std::string_view kLatin =
    "aaaaaa.ceeeeiiiidnooooo.ouuuuy..aaaaaa.ceeeeiiiidnooooo.ouuuuy.yaaaaaaccccccccdd"
    "ddeeeeeeeeeegggggggghhhhiiiiiiiiii..jjkk.llllllllllnnnnnn...oooooo..rrrrrrssssss"
    "ssttttttuuuuuuuuuuuuwwyyyzzzzzz.................................oo.............u"
    "u............................aaiioouuuuuuuuuu.aaaa....ggkkoooo..j...gg..nnaa...."
    "aaaaeeeeiiiioooorrrruuuusstt";
constexpr char32_t kFirstVietnamese = 0x1EA0;
constexpr std::string_view kVietnamese =
    "aaaaaaaaaaaaaaaaaaaaaaaaeeeeeeeeeeeeeeeeiiiioooooooooooooooooooooooouuuuuuuuuuuu"
    "uuyyyyyyyy";

char32_t folded(char32_t character) {
    char plain = '.';
    if (character - kFirstLatin < kLatin.size()) plain = kLatin[character - kFirstLatin];
    if (character - kFirstVietnamese < kVietnamese.size())
        plain = kVietnamese[character - kFirstVietnamese];
    if (plain != '.') return static_cast<char32_t>(plain);
    // ASCII, the rest of Latin-1, Greek and Cyrillic.
    const bool is_capital = (character >= 'A' && character <= 'Z') || character == 0xC6 ||
                            character == 0xDE || (character >= 0x391 && character <= 0x3AB) ||
                            (character >= 0x410 && character <= 0x42F);
    return is_capital ? character + 0x20 : character;
}

/// Apostrophes, accents that are written apart from their letters, and invisible marks.
bool is_dropped(char32_t character) {
    return character == '\'' || character == 0x2019 || character == 0xFEFF ||
           (character >= 0x300 && character <= 0x36F) ||
           (character >= 0x200B && character <= 0x200F);
}

bool ends_word(char32_t character) {
    if (character >= 0x80)
        return character < 0xC0 || character == 0x3000 ||
               (character >= 0x2000 && character <= 0x206F);
    return (character < 'a' || character > 'z') && (character < '0' || character > '9');
}

std::string run_together(const std::vector<std::string>& words) {
    return fmt::format("{}", fmt::join(words, ""));
}

}  // namespace

std::vector<std::string> name_words(std::string_view name) {
    const std::string text = io::printable(name);
    std::vector<std::string> words(1);
    for (auto at = text.begin(); at != text.end();) {
        const char32_t character = folded(utf8::unchecked::next(at));
        if (is_dropped(character)) continue;
        if (ends_word(character)) {
            words.emplace_back();
        } else {
            utf8::unchecked::append(character, std::back_inserter(words.back()));
        }
    }
    std::erase(words, "");
    return words;
}

std::string name_key(std::string_view name) {
    std::vector<std::string> words = name_words(name);
    // With no letters it is an id, in which signs and order matter.
    const auto is_number = [](const std::string& word) {
        return word.find_first_not_of("0123456789") == std::string::npos;
    };
    if (!words.empty() && std::all_of(words.begin(), words.end(), is_number))
        return lang::single_line(name);
    std::sort(words.begin(), words.end());
    return fmt::format("{}", fmt::join(words, " "));
}

std::vector<std::string> name_spellings(std::string_view name) {
    std::vector<std::string> words = name_words(name);
    if (words.empty()) return {};
    std::vector<std::string> spellings{name_key(name)};
    for (std::size_t i = 0; i < words.size(); ++i) {
        spellings.push_back(run_together(words));
        std::rotate(words.begin(), words.begin() + 1, words.end());
    }
    return spellings;
}

bool is_same_name(std::string_view one, std::string_view other) {
    const std::vector<std::string> known = name_spellings(one);
    const std::vector<std::string> tried = name_spellings(other);
    return std::any_of(tried.begin(), tried.end(), [&](const std::string& spelling) {
        return std::find(known.begin(), known.end(), spelling) != known.end();
    });
}

}  // namespace interleave::game
