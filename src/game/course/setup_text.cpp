#include "game/course/setup_text.hpp"

#include <utility>

namespace interleave::game {

std::vector<std::string> split_words(std::string_view line) {
    std::vector<std::string> words;
    bool in_word = false;
    char quote = '\0';
    for (const char c : line) {
        if (c == ' ' && quote == '\0') {
            in_word = false;
            continue;
        }
        if (!std::exchange(in_word, true)) words.emplace_back();
        if (c == quote) {
            quote = '\0';
        } else if (quote == '\0' && (c == '"' || c == '\'')) {
            quote = c;
        } else {
            words.back() += c;
        }
    }
    return words;
}

std::vector<std::string> split_defines(std::string_view line) {
    std::vector<std::string> defines = split_words(line);
    for (std::string& define : defines) {
        if (define.starts_with("-D")) define.erase(0, 2);
    }
    std::erase(defines, "");
    return defines;
}

std::string join_words(const std::vector<std::string>& words) {
    std::string line;
    for (const std::string& word : words) {
        if (!line.empty()) line += ' ';
        if (!word.empty() && word.find_first_of(" \"'") == std::string::npos) {
            line += word;
            continue;
        }
        line += '\'';
        for (const char c : word) line += c == '\'' ? R"('"'"')" : std::string(1, c);
        line += '\'';
    }
    return line;
}

}  // namespace interleave::game
