#include "lang/text/suggest.hpp"

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <numeric>
#include <vector>

#include "lang/text/plain_text.hpp"

namespace interleave::lang {
namespace {

constexpr std::size_t kLongestWord = 64;

bool same_letter(char a, char b) {
    return std::tolower(static_cast<unsigned char>(a)) ==
           std::tolower(static_cast<unsigned char>(b));
}

/// Edits from `a` to `b`, ignoring case; swapping two neighbours is one edit.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> older(b.size() + 1);
    std::vector<std::size_t> previous(b.size() + 1);
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), std::size_t{0});
    for (std::size_t i = 1; i <= a.size(); ++i) {
        older.swap(previous);
        previous.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t change = same_letter(a[i - 1], b[j - 1]) ? 0 : 1;
            row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + change});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = std::min(row[j], older[j - 2] + 1);
            }
        }
    }
    return row.back();
}

}  // namespace

std::string did_you_mean(std::string_view word, std::span<const std::string_view> candidates,
                         std::string otherwise) {
    if (word.size() > kLongestWord) return otherwise;
    std::string_view best;
    std::size_t best_distance = (word.size() + 1) / 3 + 1;
    for (const std::string_view candidate : candidates) {
        if (candidate == word || candidate.size() > kLongestWord) continue;
        const std::size_t distance = edit_distance(word, candidate);
        if (distance < best_distance) {
            best = candidate;
            best_distance = distance;
        }
    }
    if (best.empty()) return otherwise;
    return "did you mean '" + std::string(best) + "'?";
}

std::string did_you_mistype(std::string_view word, std::span<const std::string_view> candidates,
                            std::string otherwise) {
    if (word.size() > kLongestWord) return otherwise;
    const auto bare = [](std::string_view name) {
        std::string letters = lower_case(std::string(name));
        std::erase(letters, '_');
        return letters;
    };
    const auto undoubled = [](std::string letters) {
        letters.erase(std::unique(letters.begin(), letters.end()), letters.end());
        return letters;
    };
    const std::string typed = bare(word);
    std::vector<std::string_view> near;
    for (const std::string_view candidate : candidates) {
        const std::string meant = bare(candidate);
        if (meant == typed) return "did you mean '" + std::string(candidate) + "'?";
        // One letter makes another word of a short one, unless it only changes places, doubles,
        // or is dropped from the middle.
        const bool has_same_letters =
            std::ranges::is_permutation(typed, meant) || undoubled(typed) == undoubled(meant);
        const bool starts_alike =
            !typed.empty() && !meant.empty() && typed.front() == meant.front();
        const bool is_long = starts_alike && std::max(typed.size(), meant.size()) > 5;
        const bool drops_a_letter =
            starts_alike && typed.size() < meant.size() && typed.back() == meant.back();
        if ((has_same_letters || is_long || drops_a_letter) && meant.size() <= kLongestWord &&
            edit_distance(typed, meant) == 1 && (near.empty() || bare(near.front()) != meant))
            near.push_back(candidate);
    }
    return near.size() == 1 ? "did you mean '" + std::string(near.front()) + "'?" : otherwise;
}

}  // namespace interleave::lang
