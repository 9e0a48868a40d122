#include "game/settings.hpp"

#include <array>

#include "level/json_writer.hpp"

namespace interleave::game {
namespace {

constexpr const char* kFileName = "settings.json";
constexpr auto kThemes = std::to_array<std::string_view>({"dark", "light"});

Settings read_settings(const level::Json& root) {
    Settings settings;
    if (const level::Json* theme = root.find("theme"))
        settings.light_theme = theme->as_choice(kThemes) == 1;
    if (const level::Json* zoom = root.find("zoom"))
        settings.zoom =
            static_cast<int>(zoom->as_integer(Settings::kLeastZoom, Settings::kMostZoom));
    settings.student_name = root.text_at("name");
    return settings;
}

}  // namespace

Settings Settings::load(Store& store) {
    Settings settings;
    store.load(kFileName, kSettingsFormat,
               [&](const level::Json& root) { settings = read_settings(root); });
    return settings;
}

void Settings::save(Store& store) const {
    store.update(kFileName, kSettingsFormat, read_settings, [&] {
        level::JsonOut root = level::JsonOut::object();
        root.set("format", kSettingsFormat)
            .set("theme", kThemes[light_theme ? 1 : 0])
            .set("zoom", zoom)
            .set("name", student_name);
        return root.pretty();
    });
}

}  // namespace interleave::game
