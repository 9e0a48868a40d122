#include "level/scene/art.hpp"

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>

#include "lang/text/plain_text.hpp"

namespace interleave {
std::vector<std::pair<std::string_view, std::string_view>> embedded_art();
}  // namespace interleave

namespace interleave::level {
namespace {

std::vector<Art> index_art() {
    std::vector<Art> index;
    for (const auto& [file, text] : embedded_art()) {
        for (const std::string_view line : split_at('\n', text)) {
            if (line.starts_with(' ')) {
                index.back().lines.push_back(line);
            } else if (!line.starts_with('#')) {
                const std::vector<std::string_view> words = split_at(' ', line);
                const auto kind = std::ranges::find(kArtKinds, words.at(0)) - kArtKinds.begin();
                index.push_back({static_cast<ArtKind>(kind),
                                 words.at(1),
                                 {words.begin() + 2, words.end()},
                                 {}});
            }
        }
    }
    return index;
}

}  // namespace

std::vector<std::string_view> split_at(char separator, std::string_view text) {
    std::vector<std::string_view> pieces;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find(separator), text.size());
        if (end > 0) pieces.push_back(text.substr(0, end));
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return pieces;
}

std::span<const Art> all_art() {
    static const std::vector<Art> index = index_art();
    return index;
}

const Art* find_art(ArtKind kind, std::string_view name) {
    for (const Art& art : all_art()) {
        if (art.kind == kind && art.name == name) return &art;
    }
    return nullptr;
}

std::vector<std::string_view> art_names(ArtKind kind) {
    std::vector<std::string_view> names;
    for (const Art& art : all_art()) {
        if (art.kind == kind) names.push_back(art.name);
    }
    return names;
}

const Art* character_called(std::string_view name) {
    // The colours of its sleeves, legs and skin come before its other names.
    constexpr std::size_t kColours = 3;
    const std::string wanted = lang::lower_case(std::string(name));
    for (const Art& art : all_art()) {
        if (art.kind == ArtKind::Character &&
            (art.name == wanted ||
             std::ranges::contains(std::span(art.heading).subspan(kColours), wanted)))
            return &art;
    }
    return nullptr;
}

}  // namespace interleave::level
