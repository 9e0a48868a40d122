#include "game/picture/scene_picture.hpp"

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <variant>

#include "game/picture/attention.hpp"
#include "game/picture/formula_value.hpp"
#include "game/picture/traffic.hpp"
#include "game/words/waits.hpp"

namespace interleave::game {
namespace {

/// Far enough outside the scene to be out of sight.
constexpr Word kFarthest = 400;

std::string caption_text(const level::Caption& caption, const FormulaScope& scope) {
    std::string text;
    for (const auto& piece : caption) {
        if (const auto* words = std::get_if<std::string>(&piece)) {
            text += *words;
        } else {
            const std::optional<Word> value = value_of(std::get<level::Formula>(piece), scope);
            text += value ? std::to_string(*value) : "?";
        }
    }
    return text;
}

void apply_look(const level::Look& look, const FormulaScope& scope, PropPicture& picture) {
    const auto measure = [&](const level::Formula& formula, Word least, Word most) {
        const std::optional<Word> value = value_of(formula, scope);
        picture.is_shown = picture.is_shown && value;
        return static_cast<int>(std::clamp(value.value_or(0), least, most));
    };
    if (look.at) {
        picture.x = measure((*look.at)[0], -kFarthest, kFarthest);
        picture.y = measure((*look.at)[1], -kFarthest, kFarthest);
    }
    if (look.box) {
        picture.width = measure((*look.box)[0], 0, kFarthest);
        picture.height = measure((*look.box)[1], 0, kFarthest);
    }
    if (look.size) picture.size = measure(*look.size, 1, level::kSceneHeight);
    if (look.icon) picture.icon = *look.icon;
    if (look.paint) picture.paint = look.paint;
    if (look.tint && picture.kind != level::Prop::Kind::Thread) {
        const auto thread = static_cast<std::uint64_t>(value_of(*look.tint, scope).value_or(-1));
        picture.thread = thread < scope.run.machine().thread_count()
                             ? std::optional(static_cast<ThreadId>(thread))
                             : std::nullopt;
    }
    if (look.lit)
        picture.light = value_of(*look.lit, scope).value_or(0) != 0 ? PropPicture::Light::On
                                                                    : PropPicture::Light::Off;
    if (look.text) picture.text = caption_text(*look.text, scope);
    if (look.label) picture.label = caption_text(*look.label, scope);
    if (look.thing) picture.thing = *look.thing;
    if (look.carries) picture.thing = *look.carries;
    if (look.open) picture.is_open = value_of(*look.open, scope).value_or(0) != 0;
    if (look.turn) picture.turn = static_cast<int>(value_of(*look.turn, scope).value_or(0) % 360);
    if (look.pose) picture.pose = *look.pose;
    if (look.tag) picture.tag = *look.tag;
}

bool depends_on_run(const level::Formula& formula) {
    using enum level::Formula::Kind;
    return formula.kind == Variable || formula.kind == Local ||
           (formula.kind == Query && formula.query < level::Query::Min) ||
           std::ranges::any_of(formula.operands, depends_on_run);
}

bool is_to_blame(const FormulaScope& scope) {
    const vm::Fault& fault = scope.run.fault();
    const lang::Op& op = scope.run.view().op(scope.me);
    return fault && !scope.hides_values &&
           (fault.thread == scope.me || (fault.cause == vm::Cause::Overlap &&
                                         (op.critical_sections | op.reading_sections) != 0));
}

/// What the thread's last click carried to or from shared memory, if the last click was its own.
std::optional<Transfer> last_touch(const Run& run, ThreadId thread) {
    const std::vector<Transfer> transfers = transfers_since(run, start_of_last_action(run));
    if (transfers.empty() || transfers.back().thread != thread ||
        transfers.back().kind == Transfer::Kind::Flush)
        return std::nullopt;
    return transfers.back();
}

std::string_view natural_pose(const FormulaScope& scope) {
    const Run& run = scope.run;
    const bool has_failed = scope.has_failed && !scope.hides_values;
    if (is_to_blame(scope) || (has_failed && run.fault())) return "shock";
    if (run.view().asleep(scope.me)) return "doze";
    // In a deadlock the wait is a long one.
    if (wait_of(run, scope.me)) return run.moves().empty() ? "doze" : "queue";
    if (run.view().finished(scope.me)) return "rest";
    if (has_failed) return "sulk";
    return last_touch(run, scope.me) ? "reach" : "stand";
}

/// Those who were not told which way to face look at what they have just touched.
void turn_to_work(std::vector<PropPicture>& pictures, std::span<const std::size_t> free_to_turn,
                  const Run& run) {
    for (const std::size_t index : free_to_turn) {
        PropPicture& person = pictures[index];
        person.faces_left = person.x > level::kSceneWidth / 2;
        const std::optional<Transfer> touch = last_touch(run, *person.thread);
        for (const PropPicture& other : pictures) {
            if (touch && other.shows && other.x != person.x &&
                run.machine().layout().address(*other.shows) == touch->address)
                person.faces_left = other.x < person.x;
        }
    }
}

/// Gives whether any look said which way it faces.
bool picture_prop(const level::Prop& prop, const FormulaScope& scope, PropPicture& picture) {
    bool has_facing = false;
    if (prop.shows) picture.shows = cell_of(*prop.shows, scope);
    picture.kind = prop.kind;
    if (prop.kind == level::Prop::Kind::Thread) {
        picture.thread = scope.me;
        picture.is_shown = !scope.run.view().is_vacant(scope.me);
        picture.pose = level::find_art(level::ArtKind::Pose, natural_pose(scope));
        picture.is_to_blame = is_to_blame(scope);
    }
    for (const level::Look& look : prop.looks) {
        const bool holds = !look.condition || value_of(*look.condition, scope).value_or(0) != 0;
        const bool is_first = &look == prop.looks.data();
        if (look.at && (!is_first || std::ranges::any_of(*look.at, depends_on_run)))
            picture.is_fixed = false;
        if (is_first && !holds) picture.is_shown = false;
        if (!is_first && !holds) continue;
        apply_look(look, scope, picture);
        if (look.facing) picture.faces_left = look.facing == level::Side::Left;
        has_facing = has_facing || look.facing;
    }
    return has_facing;
}

}  // namespace

std::vector<PropPicture> picture_scene(const level::Scene& scene, const PlayerRun& play,
                                       bool hides_values) {
    const Run& run = play.run();
    std::vector<PropPicture> pictures;
    std::vector<std::size_t> free_to_turn;
    for (const level::Prop& prop : scene.props) {
        FormulaScope scope{.run = run,
                           .hides_values = hides_values,
                           .has_failed = play.standing().finding.has_value()};
        if (prop.kind != level::Prop::Kind::Thread) {
            for (; scope.copy < prop.copies; ++scope.copy)
                picture_prop(prop, scope, pictures.emplace_back());
            continue;
        }
        for (const ThreadId thread : run.machine().threads()) {
            if (!level::names_thread(prop.thread, run.machine().name_of(thread))) continue;
            scope.me = thread;
            if (!picture_prop(prop, scope, pictures.emplace_back()))
                free_to_turn.push_back(pictures.size() - 1);
            ++scope.copy;
        }
    }
    turn_to_work(pictures, free_to_turn, run);
    return pictures;
}

bool anyone_walks(std::span<const PropPicture> before, std::span<const PropPicture> after) {
    return before.size() == after.size() &&
           !std::ranges::equal(before, after, [](const PropPicture& a, const PropPicture& b) {
               return a.kind != level::Prop::Kind::Thread || (a.x == b.x && a.y == b.y);
           });
}

}  // namespace interleave::game
