#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ui/art/pen.hpp"
#include "vm/machine.hpp"

namespace interleave::ui {

/// A beat in which somebody walks.
constexpr double kWalkSeconds = 0.45;
/// Of a character with a hat, in multiples of its size.
constexpr float kCharacterHeight = 1.65F;

/// A pose's numbers, in a character's units: 100 to its size, from between its feet, facing right.
struct Stance {
    /// Trunk is how far it sinks, and then leans; Neck is how far the head sinks, and then nods.
    enum class Joint : std::uint8_t { BackHand, FrontHand, BackFoot, FrontFoot, Trunk, Neck };

    explicit Stance(const level::Art& pose);
    Point& operator[](Joint joint) { return joints[index_of(joint)]; }
    /// Swings its limbs. `phase` counts paces, and `vigour` is from 0 to 1.
    void walk(float phase, float vigour);

    std::array<Point, 6> joints;
};

struct Actor {
    ThreadId thread{};
    /// It gives the face.
    const level::Art& pose;
    Stance stance;
    const level::Art* carries = nullptr;
    std::optional<Colour> colour_carried{};
};

/// By thread, for Ui::faces.
[[nodiscard]] std::vector<level::Role> roles_in(const vm::Machine& machine,
                                                const level::Scene* scene);
/// Null for a thread that is not a person, and has a badge.
[[nodiscard]] const level::Art* character_of(const Ui& ui, ThreadId thread);
/// The thread's colour. A light theme's own is dark enough for text, and so too drab to wear.
[[nodiscard]] Colour costume_colour(const Ui& ui, ThreadId thread);
/// "1" for `Cook[1]`; empty if it is not one of an array.
[[nodiscard]] std::string index_in_array(const Ui& ui, ThreadId thread);

/// Head and shoulders, in a disc 100 units across.
void draw_bust(Ui& ui, const Pen& pen, const level::Art& character, std::string_view pose);

// These two are for a thread that has a character.
void draw_actor(Ui& ui, Pen pen, Actor actor);
/// Its bust, `pixels` across.
void draw_portrait(Ui& ui, Point centre, ThreadId thread, float pixels, float opacity = 1);

}  // namespace interleave::ui
