#include "ui/art/character.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <numbers>
#include <string_view>
#include <utility>

namespace interleave::ui {
namespace {

using Joint = Stance::Joint;

/// For threads whose names say nothing, by seat.
constexpr auto kExtras = std::to_array<std::string_view>(
    {"porter", "maid", "clerk", "cook", "guest", "waiter", "duchess", "watchman"});
constexpr auto kSkinTones = std::to_array<Colour>(
    {IM_COL32(247, 206, 170, 255), IM_COL32(196, 136, 94, 255), IM_COL32(236, 184, 138, 255),
     IM_COL32(158, 104, 72, 255), IM_COL32(250, 216, 190, 255)});
constexpr auto kHairTones = std::to_array<Colour>(
    {IM_COL32(128, 72, 44, 255), IM_COL32(66, 44, 52, 255), IM_COL32(196, 98, 50, 255),
     IM_COL32(58, 42, 56, 255), IM_COL32(222, 176, 92, 255)});
constexpr float kHipHeight = 32;

const level::Art& body_part(std::string_view name) {
    return art_named(level::ArtKind::Part, name);
}

void dress(const Ui& ui, ThreadId thread, Pen& pen) {
    const std::size_t tone = ui.seat_of(thread) % kSkinTones.size();
    pen.colours = {costume_colour(ui, thread), kSkinTones[tone], kHairTones[tone]};
    pen.colours[1] = faded(pen.colour(ink_named(character_of(ui, thread)->heading.at(2))), 1);
}

void draw_head(Ui& ui, const Pen& pen, const level::Art& character, const level::Art& pose) {
    draw_art(ui, body_part("skull"), pen);
    draw_art(ui, pose, pen);
    draw_art(ui, character, pen, Shape::Layer::Head);
}

/// Its elbow or knee bends outwards, as far as the limb has slack.
void draw_bent(Ui& ui, const Pen& pen, Point root, Point end, Point outwards, float length,
               float width, const Ink& ink) {
    const float slack = std::max(2.F, length - (end - root).length());
    draw_limb(ui, pen, {root, between(root, end, 0.5F) + outwards * slack, end}, width, ink);
}

void draw_number(Ui& ui, const Pen& chest, ThreadId thread) {
    const std::string index = index_in_array(ui, thread);
    const float radius = 11 * chest.scale();
    if (index.empty() || radius < ui.px(4.5F)) return;
    const Face face = sized(Typeface::SansBold, radius * (index.size() > 1 ? 1.2F : 1.65F));
    const Point centre{std::round(chest.origin.x), std::round(chest.origin.y)};
    ui.disc(centre, radius + 1, chest.colour(ink_named("own---")));
    ui.disc(centre, radius, chest.colour(ink_named("white")));
    ui.text(centre - Point{ui.width(face, index) / 2, ui.line(face) / 2}, face,
            chest.colour(ink_named("dark")), index);
}

void draw_carried(Ui& ui, Pen hand, const Actor& actor) {
    const ThingFacts facts(*actor.carries);
    hand.colours[0] = actor.colour_carried.value_or(facts.ink.colour);
    hand.lit = 1;
    const float scale = std::min({0.5F, 66 / facts.width, facts.usual_size / 15});
    draw_art(ui, *actor.carries,
             hand.moved({0.3F * facts.width * scale, 3 - 45 * scale}).scaled(scale, scale));
}

}  // namespace

Stance::Stance(const level::Art& pose) {
    for (std::size_t i = 0; i < joints.size(); ++i)
        joints[i] = {number_in(pose.heading.at(2 * i)), number_in(pose.heading.at(2 * i + 1))};
}

void Stance::walk(float phase, float vigour) {
    const float swing = std::sin(phase * std::numbers::pi_v<float>);
    const float lift = std::cos(phase * std::numbers::pi_v<float>);
    const auto pull = [&](Joint joint, Point to) {
        (*this)[joint] = between((*this)[joint], to, vigour);
    };
    pull(Joint::FrontFoot, {4 + 24 * swing, -5 - 12 * std::max(0.F, lift)});
    pull(Joint::BackFoot, {-4 - 24 * swing, -5 - 12 * std::max(0.F, -lift)});
    pull(Joint::FrontHand, {26 - 18 * swing, -42});
    pull(Joint::BackHand, {-22 + 22 * swing, -42});
    pull(Joint::Trunk, {2 - 7 * std::abs(lift), 7});
}

std::vector<level::Role> roles_in(const vm::Machine& machine, const level::Scene* scene) {
    std::vector<level::Role> roles;
    for (const ThreadId thread : machine.threads()) {
        level::Role& role = roles.emplace_back(level::role_of(scene, machine.name_of(thread)));
        if (role == level::Role{} && machine.handlers().contains(thread))
            role.icon = level::find_icon("bolt");
    }
    return roles;
}

const level::Art* character_of(const Ui& ui, ThreadId thread) {
    const level::Role role =
        index_of(thread) < ui.faces.size() ? ui.faces[index_of(thread)] : level::Role{};
    if (role != level::Role{}) return role.character;
    return &art_named(level::ArtKind::Character, kExtras[ui.seat_of(thread) % kExtras.size()]);
}

Colour costume_colour(const Ui& ui, ThreadId thread) {
    const Colour bright = theme_named(ThemeName::Dark).thread(id_at<ThreadId>(ui.seat_of(thread)));
    return mixed(ui.colour_of(thread), bright, 0.65F);
}

std::string index_in_array(const Ui& ui, ThreadId thread) {
    if (ui.program == nullptr) return "";
    const std::string& name = ui.program->thread(thread).name;
    const std::size_t first = name.rfind('[') + 1;
    return name.ends_with(']') ? name.substr(first, name.size() - first - 1) : "";
}

void draw_actor(Ui& ui, Pen pen, Actor actor) {
    const level::Art& character = *character_of(ui, actor.thread);
    Stance& stance = actor.stance;
    dress(ui, actor.thread, pen);
    const Pen trunk = pen.moved({0, stance[Joint::Trunk].x - kHipHeight})
                          .turned(stance[Joint::Trunk].y)
                          .moved({0, kHipHeight});
    const Pen head =
        trunk.moved({0, stance[Joint::Neck].x - 82}).turned(stance[Joint::Neck].y).moved({0, -29});
    if (actor.carries != nullptr && stance[Joint::FrontHand].x < 44 &&
        stance[Joint::FrontHand].y > -80)
        stance[Joint::FrontHand] = {44, -54};

    draw_art(ui, body_part("shadow"), pen);
    draw_art(ui, character, head, Shape::Layer::Back);
    for (const auto& [joint, side] : {std::pair{Joint::FrontFoot, 1.F}, {Joint::BackFoot, -1.F}}) {
        draw_bent(ui, pen, {11 * side, stance[Joint::Trunk].x - kHipHeight},
                  stance[joint] - Point{0, 4}, {0.9F, -0.4F}, 27, 15,
                  ink_named(character.heading.at(1)));
        draw_art(ui, character.heading.at(2) == "skin" ? body_part("shoe") : body_part("paw"),
                 pen.moved(stance[joint]));
    }
    draw_art(ui, character, trunk);
    draw_head(ui, head, character, actor.pose);
    if (actor.carries != nullptr) draw_carried(ui, trunk.moved(stance[Joint::FrontHand]), actor);
    for (const auto& [joint, side] : {std::pair{Joint::FrontHand, 1.F}, {Joint::BackHand, -1.F}}) {
        draw_bent(ui, trunk, {21 * side, -69}, stance[joint], {side * 0.9F, 0.8F}, 38, 13,
                  ink_named(character.heading.at(0)));
        draw_art(ui, body_part("hand"), trunk.moved(stance[joint]));
    }
    draw_number(ui, trunk.moved({3, -41}), actor.thread);
    // Never mirrored, so that a z stays a z.
    Pen aura = head;
    aura.across = {head.scale(), 0};
    aura.down = {0, head.scale()};
    draw_art(ui, actor.pose, aura, Shape::Layer::Aura);
}

void draw_portrait(Ui& ui, Point centre, ThreadId thread, float pixels, float opacity) {
    Pen pen = Pen{.origin = centre, .opacity = opacity}.scaled(pixels / 100, pixels / 100);
    dress(ui, thread, pen);
    draw_bust(ui, pen, *character_of(ui, thread), "stand");
}

void draw_bust(Ui& ui, const Pen& pen, const level::Art& character, std::string_view pose) {
    draw_art(ui, body_part("bust"), pen);
    const Pen head = pen.moved({-1, 5}).scaled(0.76F, 0.76F);
    draw_art(ui, character, head, Shape::Layer::Back);
    draw_head(ui, head, character, art_named(level::ArtKind::Pose, pose));
}

}  // namespace interleave::ui
