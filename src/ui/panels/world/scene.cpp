// A level's scene: its set, its props and its characters on a small stage.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "game/play/stepping.hpp"
#include "game/words/names.hpp"
#include "game/words/waits.hpp"
#include "ui/art/character.hpp"
#include "ui/art/scene_notes.hpp"
#include "ui/kit/icons.hpp"
#include "ui/kit/widgets.hpp"
#include "ui/panels/stage.hpp"

namespace interleave::ui {
namespace {

using game::PropPicture;
using level::Paint;
using level::Prop;

class SceneStage {
public:
    SceneStage(Ui& ui, Rect box, const Stage& stage)
        : ui_(ui),
          box_(box),
          stage_(stage),
          unit_(std::min(box.w / level::kSceneWidth, box.h / level::kSceneHeight)),
          origin_(box.centre() - Point{level::kSceneWidth, level::kSceneHeight} * (unit_ / 2)),
          notes_(ui, box, stage, unit_) {}

    void draw() {
        ImGui::PushClipRect(box_.min(), box_.max(), true);
        const int floor = stage_.scene->floor;
        const Point skirting{box_.centre().x,
                             floor == 0 ? box_.y : std::round(origin_.y + real(floor) * unit_)};
        draw_set(ui_, *stage_.scene->set, box_, Pen{.origin = skirting}.scaled(unit_, unit_),
                 furnished());
        const std::vector<PropPicture>& props = stage_.picture.props;
        std::vector<Placed> placed;
        placed.reserve(props.size());
        for (std::size_t i = 0; i < props.size(); ++i) placed.push_back(place(props[i], i));
        bool has_blamed = false;
        for (Placed& each : placed) {
            // All at once, so that nobody's glow lies over a neighbour.
            if (each.prop.is_to_blame && !std::exchange(has_blamed, true)) draw_blame(placed);
            draw_prop(each);
        }
        draw_collision(placed);
        draw_notes(placed);
        // A clip has square corners.
        ui_.list().AddRect(box_.inset(-ui_.px(2)).min(), box_.inset(-ui_.px(2)).max(),
                           ui_.theme->background, ui_.px(10), 0, ui_.px(4));
        ImGui::PopClipRect();
        ui_.outline(box_, ui_.theme->border, 8);
    }

private:
    using Key = Motion::Key;

    static constexpr int kUsualIcon = 12;
    static constexpr int kUsualFace = 11;
    static constexpr int kUsualText = 4;

    /// A prop as it is at this moment of the beat, in pixels.
    struct Placed {
        const PropPicture& prop;
        std::size_t index;
        Point at;
        Point extent;
        float opacity;
        float light;
        float open;
        float turn;
        /// These two are known once it is drawn.
        Rect bounds{};
        bool speaks = false;
    };

    /// Where props stand that never move, with room for their words.
    [[nodiscard]] std::vector<Rect> furnished() const {
        constexpr Point kWords{14, 5};
        std::vector<Rect> places;
        for (const PropPicture& prop : stage_.picture.props) {
            if (!prop.is_fixed || prop.kind == Prop::Kind::Thread) continue;
            const Point extent = extent_of(prop);
            const Point centre = origin_ + Point{real(prop.x), real(prop.y)} * unit_;
            const Rect place =
                places.emplace_back(Rect::around(centre, extent.x * unit_, extent.y * unit_));
            if (prop.shows || prop.kind == Prop::Kind::Text)
                places.push_back(Rect::around(
                    beside(place, kWords * unit_, prop.shows ? prop.tag : level::Side::On),
                    kWords.x * unit_, kWords.y * unit_));
        }
        return places;
    }

    Placed place(const PropPicture& prop, std::size_t index) {
        Motion& motion = stage_.motion;
        const Point at = motion.glide({Key::Kind::PropPlace, index}, {real(prop.x), real(prop.y)});
        const Point extent = motion.glide({Key::Kind::PropSize, index}, extent_of(prop));
        const auto [opacity, light] = motion.glide(
            {Key::Kind::PropLight, index},
            {prop.is_shown ? 1.F : 0.F, prop.light == PropPicture::Light::On ? 1.F : 0.F});
        const auto [open, turn] = motion.glide({Key::Kind::PropLight, index, 1},
                                               {prop.is_open ? 1.F : 0.F, real(prop.turn)});
        return {prop, index, origin_ + at * unit_, extent * unit_, opacity, light, open, turn};
    }

    static Point extent_of(const PropPicture& prop) {
        if (prop.kind == Prop::Kind::Thread)
            return Point{1, 1} * real(prop.size.value_or(kUsualFace));
        if (prop.kind == Prop::Kind::Icon)
            return Point{1, 1} * real(prop.size.value_or(kUsualIcon));
        if (prop.kind != Prop::Kind::Thing || prop.height > 0)
            return {real(prop.width), real(prop.height)};
        const ThingFacts facts(*prop.thing);
        return Point{facts.width / 100, 1} * (prop.size ? real(*prop.size) : facts.usual_size);
    }

    /// What the level chose, if anything. Art keeps its colours in every theme.
    [[nodiscard]] std::optional<Colour> art_colour(const PropPicture& prop) const {
        if (prop.thread && prop.kind != Prop::Kind::Thread)
            return costume_colour(ui_, *prop.thread);
        if (!prop.paint) return std::nullopt;
        return ink_named(level::kPaintNames[index_of(*prop.paint)]).colour;
    }

    [[nodiscard]] Colour colour_of(const PropPicture& prop) const {
        if (prop.thread) return ui_.colour_of(*prop.thread);
        const bool is_solid = prop.kind == Prop::Kind::Box || prop.kind == Prop::Kind::Disc;
        const bool is_lamp = prop.light != PropPicture::Light::Plain;
        return ui_.theme->paint(
            prop.paint.value_or(is_lamp ? Paint::Gold : (is_solid ? Paint::Shade : Paint::Ink)));
    }

    void draw_text(Point centre, Face face, Colour colour, const std::string& text) {
        if (text.empty()) return;
        Rect place = Rect::around(centre, ui_.width(face, text), ui_.line(face));
        place.x = std::max(box_.x + 2, std::min(place.x, box_.right() - place.w - 2));
        place.y = std::min(place.y, box_.bottom() - place.h);
        ui_.text(place.min(), face, colour, text);
        notes_.keep_clear(place);
    }

    /// A click on a character is a click on its Step button. Gives whether it is pointed at.
    bool take_clicks(ThreadId thread, Rect body) {
        // Beside the editor there are no threads on show, and no Undo.
        const bool is_on_board = stage_.act && !stage_.is_replay && !stage_.landmarks.homes.empty();
        if (!is_on_board || clickable_.contains(thread)) return false;
        clickable_.add(thread);
        const std::size_t seat = ui_.seat_of(thread);
        const bool can_step = !stage_.play.is_over() && !stage_.play.main_moves(thread).empty();
        const Touch touch = touch_area(ui_, "character." + std::to_string(seat), body, can_step);
        if (touch.clicked)
            ui_.later([act = stage_.act, thread] { act(game::Tour::Action::Step, thread); });
        if (!touch.hovered) return false;
        const std::string name = game::thread_name(stage_.machine(), thread);
        if (!can_step) {
            if (const auto wait = game::wait_of(stage_.run(), thread))
                ui_.tooltip = name + " " + wait->phrase + ".";
            return false;
        }
        const lang::Span next =
            game::statement_span(stage_.machine().program(), stage_.run().view().code(thread),
                                 game::marked_op(stage_.play, thread));
        ui_.tooltip = (stage_.run().view().finished(thread)
                           ? "Fire " + name
                           : "Step " + name + ": " + game::source_quote(stage_.machine(), next)) +
                      key_tip(ui_, digit_for(seat));
        ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
        pointed_at_ = thread;
        return true;
    }

    void draw_person(const Placed& placed, float size) {
        const PropPicture& prop = placed.prop;
        Motion& motion = stage_.motion;
        Actor actor{*prop.thread, *prop.pose, Stance(*prop.pose), prop.thing, art_colour(prop)};
        for (std::size_t joint = 0; Point& point : actor.stance.joints)
            point = motion.glide({Key::Kind::PropPlace, placed.index, ++joint}, point);
        bool faces_left = prop.faces_left;
        const auto before = motion.before().find({Key::Kind::PropPlace, placed.index});
        if (motion.is_moving() && before != motion.before().end()) {
            const Point way = Point{real(prop.x), real(prop.y)} - before->second;
            const float paces =
                std::clamp(std::round(way.length() * unit_ / size * 1.5F), 1.F, 4.F);
            const float time = motion.time();
            if (way.length() > 0.5F)
                actor.stance.walk(paces * time, std::min(1.F, 6 * std::min(time, 1 - time)));
            if (std::abs(way.x) > 0.5F) faces_left = way.x < 0;
        }
        const Pen feet{.origin = placed.at + Point{0, placed.extent.y / 2},
                       .opacity = placed.opacity,
                       .open = prop.text.empty() ? 0.F : 1.F};
        draw_actor(ui_,
                   feet.turned(placed.turn).scaled(size / (faces_left ? -100 : 100), size / 100),
                   actor);
    }

    void draw_thread(Placed& placed) {
        const ThreadId thread = *placed.prop.thread;
        const bool is_person = character_of(ui_, thread) != nullptr;
        const float feet = placed.at.y + placed.extent.y / 2;
        // One who stands near the top is drawn smaller, and so keeps a head.
        const float height = is_person ? std::clamp(feet - box_.y, placed.extent.y,
                                                    placed.extent.y * kCharacterHeight)
                                       : placed.extent.y;
        const float size = is_person ? height / kCharacterHeight : height;
        const float width = size * (is_person ? 0.84F : 1);
        const Rect body = placed.bounds = {placed.at.x - width / 2, feet - height, width, height};
        placed.speaks = true;
        if (placed.opacity <= 0) return;
        notes_.keep_clear(body.inset(width * 0.1F, height * 0.12F));
        if (placed.prop.is_shown &&
            (take_clicks(thread, body) || stage_.landmarks.hovered == thread)) {
            ui_.glow(body.centre(), height * 0.9F, faded(ui_.colour_of(thread), 0.75F));
            ui_.glow(body.centre(), height * 0.7F, faded(IM_COL32_WHITE, 0.5F));
        }
        if (is_person) return draw_person(placed, size);
        const bool is_over =
            stage_.run().view().finished(thread) && !stage_.machine().handlers().contains(thread);
        draw_face(ui_, placed.at, thread, std::round(size), placed.opacity * (is_over ? 0.65F : 1));
        const Pen aura =
            Pen{.origin = placed.at, .opacity = placed.opacity}.scaled(size / 80, size / 80);
        draw_art(ui_, *placed.prop.pose, aura, Shape::Layer::Aura);
    }

    void draw_thing(Placed& placed) {
        const PropPicture& prop = placed.prop;
        const ThingFacts facts(*prop.thing);
        const float scale = placed.extent.y / 100;
        if (scale <= 0) return;
        // A wider one is pulled apart at its middle, and a narrower one is squeezed.
        const float width = placed.extent.x / scale;
        const float squeeze = std::min(1.F, width / facts.width) * (prop.faces_left ? -1 : 1);
        const Pen pen =
            Pen{.origin = placed.at,
                .colours = {art_colour(prop).value_or(facts.ink.colour), kUsualSkin, kUsualHair},
                .opacity = placed.opacity,
                .lit = placed.light,
                .open = placed.open,
                .stretch = std::max(0.F, width - facts.width) / 2}
                .turned(placed.turn)
                .scaled(scale * squeeze, scale);
        if (placed.light > 0 && !facts.has_light) draw_halo(placed, ui_.theme->glow);
        draw_art(ui_, *prop.thing, pen);
        placed.speaks = facts.words == nullptr;
        if (placed.speaks || prop.text.empty()) return;
        const Point room =
            (facts.words->outline[1] - facts.words->outline[0] + Point{2 * pen.stretch, 0}) * scale;
        const Point centre =
            pen.at(between(facts.words->outline[0], facts.words->outline[1], 0.5F));
        // By its final size, so that one that grows asks for no new glyphs on the way.
        const float growth = extent_of(prop).y * unit_ / placed.extent.y;
        const float fitting =
            std::min(room.y, room.x * std::abs(squeeze) / (0.6F * real(prop.text.size()))) * growth;
        const Ink& ink = facts.words->ink;
        draw_text(centre, sized(Typeface::SansBold, std::max(ui_.px(10), fitting + 0.01F)),
                  ink.source == Ink::Source::Own ? faded(readable_on(pen.colours[0]), pen.opacity)
                                                 : pen.colour(ink),
                  prop.text);
    }

    [[nodiscard]] bool is_backed(Point point) const {
        return std::ranges::any_of(
            solids_, [&](Rect solid) { return solid.overlap({point.x, point.y, 1, 1}) > 0; });
    }

    void draw_halo(const Placed& placed, Colour colour) {
        ui_.glow(placed.at, std::max(placed.bounds.w, placed.bounds.h) * 0.6F + 5 * unit_,
                 faded(colour, 0.5F * placed.light * placed.opacity));
    }

    void draw_prop(Placed& placed) {
        const PropPicture& prop = placed.prop;
        if (prop.kind == Prop::Kind::Thread) return draw_thread(placed);
        const bool is_icon = prop.kind == Prop::Kind::Icon;
        const float size = real(prop.size.value_or(is_icon ? kUsualIcon : kUsualText)) * unit_;
        const Face face =
            prop.size ? sized(Typeface::SansBold, std::max(size, ui_.px(10))) : notes_.face();
        const Point extent = prop.kind == Prop::Kind::Text
                                 ? Point{ui_.width(face, prop.text), ui_.line(face)}
                                 : placed.extent;
        placed.bounds = Rect::around(placed.at, std::round(extent.x), std::round(extent.y));
        if (placed.opacity <= 0) return;
        if (!is_icon && prop.kind != Prop::Kind::Text) solids_.push_back(placed.bounds);
        if (prop.kind == Prop::Kind::Thing) return draw_thing(placed);
        const Colour own = colour_of(prop);
        const Colour solid =
            prop.light == PropPicture::Light::Plain
                ? own
                : mixed(mixed(ui_.theme->wall, ui_.theme->muted, 0.55F), own, placed.light);
        const Colour colour = faded(solid, placed.opacity);
        if (placed.light > 0) draw_halo(placed, own);
        placed.speaks = is_icon;
        if (is_icon)
            return draw_icon(ui_, placed.at, size, prop.icon, colour, 0.6F + 0.4F * placed.opacity);
        if (prop.kind == Prop::Kind::Box) ui_.fill(placed.bounds, colour, unit_ / ui_.scale);
        // Wallpaper is too busy to write on.
        if (prop.kind == Prop::Kind::Text && !prop.text.empty() && !is_backed(placed.at))
            ui_.fill(placed.bounds.inset(-ui_.px(4), 0),
                     faded(ui_.theme->panel, 0.75F * placed.opacity), 8);
        if (prop.kind == Prop::Kind::Disc) ui_.disc(placed.at, extent.x / 2, colour);
        draw_text(
            placed.at, face,
            prop.kind == Prop::Kind::Text ? colour : faded(readable_on(solid), placed.opacity),
            prop.text);
    }

    void draw_blame(std::span<const Placed> placed) {
        for (const Placed& each : placed) {
            if (each.prop.is_to_blame)
                ui_.glow(each.at - Point{0, each.extent.y / 4}, each.extent.y * 1.4F,
                         faded(ink_named("red").colour, 0.7F * each.opacity));
        }
    }

    /// Between the first two who are to blame, if they are near enough to have met.
    void draw_collision(std::span<const Placed> placed) {
        std::vector<Rect> bodies;
        for (const Placed& each : placed) {
            if (each.prop.is_to_blame && each.prop.is_shown) bodies.push_back(each.bounds);
        }
        if (bodies.size() < 2 ||
            (bodies[0].centre() - bodies[1].centre()).length() > 1.2F * bodies[0].h)
            return;
        const float scale = bodies[0].h / 260 * eased(3 * stage_.motion.time() - 2);
        const Point centre =
            between(bodies[0].centre(), bodies[1].centre(), 0.5F) - Point{0, bodies[0].h * 0.38F};
        notes_.keep_clear(Rect::around(centre, 100 * scale, 100 * scale));
        if (scale > 0)
            draw_art(ui_, art_named(level::ArtKind::Thing, "bang"),
                     Pen{.origin = centre, .colours = {ui_.theme->glow}}.scaled(scale, scale));
    }

    [[nodiscard]] const std::string& label_of(const PropPicture& prop) const {
        const bool is_name = prop.kind == Prop::Kind::Thread && prop.label.empty();
        return is_name ? stage_.machine().name_of(*prop.thread) : prop.label;
    }

    void draw_notes(std::span<const Placed> placed) {
        const bool is_preview = !stage_.act && !stage_.is_replay;
        for (const Placed& each : placed) {
            if (!each.prop.shows || is_preview) continue;
            Rect owner = each.bounds;
            notes_.keep_clear(owner);
            if (!label_of(each.prop).empty() && each.prop.tag == level::Side::Below)
                owner.h += ui_.line(notes_.face()) + 3;
            notes_.draw_tag(owner, each.prop, pointed_at_);
        }
        for (const Placed& each : placed) {
            const PropPicture& prop = each.prop;
            const Colour colour =
                prop.kind == Prop::Kind::Thread ? ui_.colour_of(*prop.thread) : ui_.theme->muted;
            if (each.opacity > 0)
                notes_.draw_label(each.bounds, label_of(prop), colour, each.opacity);
        }
        for (const Placed& each : placed) {
            if (each.speaks && each.opacity > 0)
                notes_.draw_bubble(each.bounds, each.prop.text, each.opacity);
        }
        notes_.draw_aftermaths();
    }

    Ui& ui_;
    Rect box_;
    const Stage& stage_;
    float unit_;
    Point origin_;
    SceneNotes notes_;
    /// The things, boxes and discs drawn so far.
    std::vector<Rect> solids_;
    /// A scene may draw a thread twice, and then the first takes the clicks.
    vm::ThreadSet clickable_;
    std::optional<ThreadId> pointed_at_;
};

}  // namespace

void draw_scene(Ui& ui, Rect box, const Stage& stage) {
    ui.anchor(stage.id("scene"), box);
    if (box.w >= 1 && box.h >= 1) SceneStage(ui, box, stage).draw();
}

}  // namespace interleave::ui
