#pragma once

#include <imgui.h>

#include <array>
#include <map>
#include <set>
#include <string>

#include "lang/ids.hpp"
#include "ui/kit/system_fonts.hpp"

namespace interleave::ui {

enum class Face : std::uint8_t {
    Small,
    SmallBold,
    Body,
    Bold,
    Italic,
    Heading,
    Title,
    MonoSmall,
    Mono,
    MonoBold,
    Code,
    Count
};

/// The embedded fonts, rasterised at exactly the sizes drawn, so that text is sharp at any zoom.
/// The atlas holds ASCII and whatever else has been asked for so far.
class Fonts {
public:
    /// What the next atlas should be.
    void want_scale(float scale) { wanted_.scale = scale; }
    /// Face::Code is sized to fit; in pixels per em.
    void want_code_size(float pixels) { wanted_.code_size = pixels; }
    void want_characters_of(std::string_view text);

    [[nodiscard]] bool is_stale() const { return wanted_ != built_; }
    [[nodiscard]] float code_size() const { return built_.code_size; }
    /// Between frames. True if the atlas was built again.
    bool rebuild_if_needed();

    [[nodiscard]] ImFont* font(Face face) const { return fonts_[index_of(face)]; }
    /// The height of a line with no leading.
    [[nodiscard]] float size(Face face) const { return sizes_[index_of(face)]; }
    /// Characters asked for that no font has.
    [[nodiscard]] std::size_t missing_characters() const { return missing_; }

private:
    struct Recipe {
        float scale = 1;
        float code_size = 14;
        std::size_t characters = 0;

        bool operator==(const Recipe&) const = default;
    };

    void build(const std::set<SystemFont>& fallbacks);

    Recipe wanted_;
    Recipe built_{0, 0, 0};
    std::set<char32_t> characters_;
    std::vector<ImWchar> ranges_;
    std::set<SystemFont> fallbacks_;
    std::map<SystemFont, std::string> fallback_bytes_;
    std::array<ImFont*, index_of(Face::Count)> fonts_{};
    std::array<float, index_of(Face::Count)> sizes_{};
    std::size_t missing_ = 0;
};

}  // namespace interleave::ui
