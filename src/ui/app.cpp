#include "ui/app.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "io/json/json_writer.hpp"
#include "io/text_file.hpp"
#include "ui/kit/imgui_versions.hpp"
#include "ui/kit/popups.hpp"
#include "ui/kit/widgets.hpp"
#include "ui/notices.hpp"
#include "ui/views/menu.hpp"

namespace interleave::ui {
namespace {

/// Layouts are made for at least this much room, before scaling.
constexpr Point kLeastRoom{800, 500};
/// ImGui needs two passes to learn a region's size and scroll it.
constexpr int kSettlingPasses = 3;
constexpr int kMostPasses = 12;
/// How far the pointer may drift within a double click.
constexpr float kUnsteadyHand = 6;

}  // namespace

App::App(const std::filesystem::path& data_folder, const std::filesystem::path& path,
         game::Waker wake, level::ProgramSetup setup)
    : shell_(game::make_folder_store(data_folder), path, std::move(setup), std::move(wake)) {
    imgui::configure();
}

App::App(Page& page, game::Waker wake) : shell_(page.open_store(), {}, {}, std::move(wake)) {
    shell_.page = &page;
    imgui::configure();
}

App::~App() {
    if (shell_.attempt() != nullptr) shell_.attempt()->save_draft();
    shell_.progress.save_pending();
}

void App::apply_scale(const Display& display) {
    const Point size = display.size;
    // A large window gets larger text, though not in full proportion; a projector does.
    const float fit = std::min(size.x / 1280, size.y / 720);
    const float natural = shell_.presenting ? std::min(size.x / 940, size.y / 640)
                                            : std::max({1.F, display.content_scale, fit * 0.8F});
    const float largest = std::min(size.x / kLeastRoom.x, size.y / kLeastRoom.y);
    ui_.scale = std::max(
        0.5F,
        std::floor(std::min(natural * real(shell_.settings.zoom) / 100, largest) * 20 + 0.01F) /
            20);
    ui_.theme = &theme_named(
        shell_.presenting ? ThemeName::Projector
                          : (shell_.settings.light_theme ? ThemeName::Light : ThemeName::Dark));
    ui_.screen = {0, 0, size.x, size.y};
    ui_.fonts.want_scale(ui_.scale);

    ImGuiStyle style;
    style.WindowPadding = style.ItemSpacing = {0, 0};
    style.WindowBorderSize = style.ChildBorderSize = 0;
    style.WindowMinSize = {1, 1};
    style.ScrollbarSize = std::max(6.F, ui_.px(9));
    style.ScrollbarRounding = ui_.px(4);
    style.Colors[ImGuiCol_ScrollbarBg] = {0, 0, 0, 0};
    style.Colors[ImGuiCol_ScrollbarGrab] =
        ImGui::ColorConvertU32ToFloat4(faded(ui_.theme->muted, 0.55F));
    style.Colors[ImGuiCol_ScrollbarGrabHovered] = style.Colors[ImGuiCol_ScrollbarGrabActive] =
        ImGui::ColorConvertU32ToFloat4(ui_.theme->muted);
    ImGui::GetStyle() = style;
    ImGui::GetIO().DisplaySize = size;
}

void App::draw() {
    const Layer base("screen", ui_.screen, false);
    ui_.fill(ui_.screen, ui_.theme->background);
    // It is drawn first, so it goes by what the last pass kept clear.
    draw_notices(ui_, shell_.notices, std::exchange(ui_.kept_clear, {}));
    // The event is the overlay's, if there is one.
    View* overlay = shell_.overlay();
    std::optional<Event> held_back =
        overlay != nullptr ? std::exchange(ui_.event, std::nullopt) : std::nullopt;
    shell_.screen().draw(ui_, shell_);
    if (overlay != nullptr) {
        ui_.event = std::move(held_back);
        ui_.anchors.clear();
        ui_.kept_clear.clear();
        ui_.typing = {};
        ui_.tooltip.clear();
        const Layer layer("overlay", ui_.screen, true);
        overlay->draw(ui_, shell_);
    }
    for (const Button& item : menu_items(shell_)) {
        if (item.enabled && ui_.pressed(item.key)) ui_.later(item.action);
    }
    if (ui_.event && ui_.event->kind == Event::Kind::Drop) {
        ui_.later([this, path = io::path_from(ui_.event->text)] { shell_.open_dropped(path); });
    }
    if (ui_.awaits_second_key) draw_key_prompt(ui_);
    draw_tooltip(ui_);
}

void App::run_commands() {
    // One event is one command. A second could refer to what the first has just closed.
    try {
        if (!ui_.commands.empty()) ui_.commands.front()();
    } catch (const io::InputError& error) {
        shell_.report(error.diagnostic());
    }
    ui_.commands.clear();
}

bool App::pass(const Display& display, const std::function<void()>& atlas_changed) {
    ui_.wake_at.reset();
    ui_.is_animating = false;
    ui_.has_motion = shell_.settings.has_motion;
    ImGui::GetIO().DeltaTime =
        real(std::max(display.now - std::exchange(ui_.now, display.now), 1e-5));
    shell_.update(ui_);
    apply_scale(display);
    if (ui_.fonts.begin_pass()) atlas_changed();
    ui_.anchors.clear();
    ui_.typing = {};
    ui_.shortened_texts.clear();
    ui_.tooltip.clear();
    ui_.program = nullptr;
    ui_.seats.clear();
    ui_.faces.clear();
    if (ui_.transcript) ui_.transcript->clear();
    ImGui::NewFrame();
    draw();
    ImGui::Render();
    ui_.click_guard.end_pass();
    if (const std::optional<double> time = ui_.click_guard.wake_at()) ui_.wake_by(*time);
    ui_.event.reset();
    const bool changed = !ui_.commands.empty() || ui_.fonts.is_stale();
    run_commands();
    return changed;
}

void App::take(const Display& display, std::span<const Event> events,
               const std::function<void()>& atlas_changed) {
    ui_.click_guard.begin_frame(display.now);
    for (const Event& event : events) {
        inputs_ += event.kind == Event::Kind::Key || event.kind == Event::Kind::MouseUp ? 1 : 0;
        if (event.is_repeat || event.echoes_key) {
            if (ui_.key_is_spent) continue;
        } else if (event.kind == Event::Kind::Key || event.kind == Event::Kind::Text) {
            ui_.key_is_spent = false;
        }
        // A window that opens under the pointer has not been pointed at.
        if (event.kind != Event::Kind::Wheel)
            ui_.is_pointing = event.kind == Event::Kind::MouseMove && ImGui::IsMousePosValid();
        imgui::feed(event);
        ui_.click_guard.take(event, ui_.px(kUnsteadyHand));
        ui_.event = event;
        // A new screen must have been laid out before the next click can land on it.
        if (pass(display, atlas_changed) && &event != &events.back()) pass(display, atlas_changed);
    }
}

void App::frame(const Display& display, std::span<const Event> events,
                const std::function<void()>& atlas_changed) {
    take(display, events, atlas_changed);
    for (int quiet = 0, passes = 0; quiet < kSettlingPasses; ++passes) {
        const bool changed = pass(display, atlas_changed);
        quiet = changed && passes < kMostPasses ? 0 : quiet + 1;
        // The frames that follow will do the settling.
        if (!changed && ui_.is_animating && events.empty()) break;
    }
    ++frames_;
}

io::JsonOut box_json(Rect box) {
    return io::JsonOut::array_of(std::array<double, 4>{box.x, box.y, box.w, box.h});
}

std::string App::report() {
    using io::JsonOut;
    JsonOut anchors = JsonOut::object();
    for (const auto& [name, anchor] : ui_.anchors) {
        JsonOut json = JsonOut::object();
        json.set("box", box_json(anchor.box));
        anchors.set(
            name,
            std::move(json.set("enabled", anchor.enabled).set("visible", anchor.fully_visible)));
    }
    JsonOut out = JsonOut::object();
    out.set("frame", frames_).set("inputs", inputs_).set("screen", shell_.screen().name());
    out.set("overlay", shell_.overlay() != nullptr ? shell_.overlay()->name() : "");
    out.set("size", JsonOut::array_of(std::array<double, 2>{ui_.screen.w, ui_.screen.h}))
        .set("scale", double{ui_.scale});
    out.set("animating", ui_.is_animating);
    out.set("atlas", JsonOut::array_of(ui_.fonts.atlas_size()));
    out.set("code_size", double{ui_.fonts.code_size()})
        .set("missing_characters", std::uint64_t{ui_.fonts.missing_characters()});
    if (game::Attempt* attempt = shell_.attempt()) {
        out.set("level", attempt->level()->id)
            .set("challenge", std::uint64_t{attempt->index()})
            .set("stars", attempt->victory() ? attempt->victory()->stars : 0);
        out.set("steps", std::uint64_t{shell_.screen().play()->run().cursor()});
    }
    out.set("text", ui_.transcript.value_or(""))
        .set("shortened", JsonOut::array_of(ui_.shortened_texts))
        .set("anchors", std::move(anchors));
    return out.compact();
}

}  // namespace interleave::ui
