#include "ui/kit/theme.hpp"

#include <array>
#include <string>
#include <string_view>

#include "io/json/json.hpp"
#include "ui/kit/assets.hpp"

namespace interleave::ui {
namespace {

Colour read_colour(const io::Json& json) {
    const auto rgb = static_cast<Colour>(std::stoul(json.as_string().substr(1), nullptr, 16));
    return IM_COL32(rgb >> 16U, rgb >> 8U & 0xFFU, rgb & 0xFFU, 0xFFU);
}

Theme load(const std::string& file) {
    return io::read_json({file, lang::Source(std::string(asset(file)))}, [](const io::Json& root) {
        const auto get = [&](std::string_view key) { return read_colour(root.require(key)); };
        Theme theme{get("background"),
                    get("panel"),
                    get("raised"),
                    get("hover"),
                    get("border"),
                    get("text"),
                    get("muted"),
                    get("accent"),
                    get("on_accent"),
                    get("good"),
                    get("bad"),
                    get("warning"),
                    get("keyword"),
                    get("type"),
                    get("literal"),
                    get("call"),
                    get("comment"),
                    get("on_thread"),
                    {}};
        for (const io::Json& colour : root.require("threads").as_array())
            theme.threads.push_back(read_colour(colour));
        return theme;
    });
}

}  // namespace

Colour Theme::syntax(lang::Highlight role) const {
    switch (role) {
        case lang::Highlight::Keyword: return keyword;
        case lang::Highlight::Type: return type;
        case lang::Highlight::Literal: return literal;
        case lang::Highlight::Call: return call;
        case lang::Highlight::Comment: return comment;
        default: return text;
    }
}

const Theme& theme_named(ThemeName name) {
    static const std::array themes{load("themes/dark.json"), load("themes/light.json"),
                                   load("themes/projector.json")};
    return themes[index_of(name)];
}

}  // namespace interleave::ui
