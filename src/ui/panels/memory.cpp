// Shared memory and synchronisation objects: a card for each.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "game/words/cell_view.hpp"
#include "game/words/names.hpp"
#include "game/words/op_help.hpp"
#include "game/words/step_text.hpp"
#include "ui/kit/widgets.hpp"
#include "ui/panels/stage.hpp"

namespace interleave::ui {
namespace {

constexpr float kPad = 8;
constexpr float kTitle = 18;
constexpr float kBody = 36;
constexpr float kRow = 18;
constexpr float kPerThread = 19;

/// Compact cards leave out types and spare room, to give the code another row's height.
enum class Density : std::uint8_t { Roomy, Compact };

class MemoryPanel {
public:
    MemoryPanel(Ui& ui, const Stage& stage, Rect area, Density density, bool draws)
        : ui_(ui),
          stage_(stage),
          view_(stage.run().view()),
          flow_(area.min(), area.w, ui.px(6)),
          width_(area.w),
          compact_(density == Density::Compact),
          draws_(draws) {
        // All of the last click's steps, not just its last.
        const std::span<const game::Step> past = stage.run().past();
        for (auto step = past.rbegin(); draws && step != past.rend(); ++step) {
            for (const game::Change& change : step->changes) {
                if (change.address < view_.layout().running())
                    before_[view_.layout().address(view_.layout().cell_at(change.address))] =
                        change.before;
            }
            if (step->starts_action) break;
        }
    }

    float lay_out() {
        const std::vector<lang::Variable>& variables = stage_.machine().program().variables;
        for (std::size_t i = 0; i < variables.size(); ++i) {
            const auto id = id_at<VariableId>(i);
            if (variables[i].is_hidden) continue;
            if (is_value(variables[i].type)) {
                add_values(id, variables[i]);
                continue;
            }
            for (std::uint32_t element = 0; element < variables[i].length(); ++element)
                add_object({id, element}, variables[i]);
        }
        return flow_.height();
    }

private:
    /// Empty if there is no need to draw it.
    std::optional<Rect> add_card(const std::string& name, const lang::Variable& variable,
                                 bool names_type, Point body) {
        const std::string type = names_type && !compact_ ? game::type_label(variable) : "";
        const std::string title_text = compact_ ? name.substr(name.find('.') + 1) : name;
        const float title_width = ui_.width(Face::Mono, title_text) +
                                  (type.empty() ? 0 : ui_.px(8) + ui_.width(Face::Small, type));
        const Rect box = flow_.place(std::max(body.x, title_width) + 2 * ui_.px(kPad),
                                     ui_.px(kTitle + 14) + body.y);
        if (!draws_ || !Ui::is_visible(box)) return std::nullopt;
        ui_.card(box);
        Rect inner = box.inset(ui_.px(kPad), ui_.px(6));
        Rect title = inner.cut_top(ui_.px(kTitle), ui_.px(2));
        ui_.tip(box, [&] {
            return game::code_span(game::type_label(variable) + " " + name) + "\n\n" +
                   game::variable_help(variable);
        });
        title.cut_left(ui_.label(title, Face::Mono, ui_.theme->text, title_text));
        ui_.label(title, Face::Small, ui_.theme->muted, type, Align::Right);
        return inner;
    }

    [[nodiscard]] std::string masked(std::string value) const {
        return stage_.hides_values ? "?" : std::move(value);
    }

    void draw_value(Rect box, vm::Cell cell, const std::string& value, Face face) {
        const vm::Address address = view_.layout().address(cell);
        const auto change = before_.find(address);
        const bool changed = change != before_.end() && !stage_.hides_values;
        const Colour mover =
            changed ? ui_.colour_of(stage_.run().past().back().move.thread) : ui_.theme->raised;
        ui_.fill(box, changed ? faded(mover, 0.24F) : mover, 5);
        if (changed) ui_.outline(box, mover, 5, 2);
        if (changed && is_value(stage_.machine().program().variable(cell.variable).type)) {
            const std::string was =
                "was " + game::cell_value(stage_.machine(), address, change->second);
            const Rect below = box.cut_bottom(ui_.px(15));
            if (ui_.width(Face::Small, was) <= below.w)
                ui_.label({below.x, below.y - ui_.px(2), below.w, below.h}, Face::Small,
                          ui_.theme->text, was, Align::Centre);
        }
        ui_.label(box, face, ui_.theme->text, masked(value), Align::Centre);
    }

    /// The threads whose next op works on the cell, each with a letter for how. False if none.
    bool draw_intentions(Rect row, vm::Cell cell, Align align) {
        std::vector<std::pair<ThreadId, const char*>> intentions;
        for (const ThreadId thread : stage_.machine().threads()) {
            if (view_.asleep(thread) || view_.target(thread) != view_.layout().address(cell))
                continue;
            const lang::OpCode code = view_.op(thread).code;
            intentions.emplace_back(
                thread, uses_object(code) ? "\u2192" : (writes_memory(code) ? "W" : "R"));
        }
        const float each = std::min(ui_.px(27), row.w / std::max(1.F, real(intentions.size())));
        float x =
            align == Align::Centre ? row.centre().x - each * real(intentions.size()) / 2 : row.x;
        for (const auto& intention : intentions) {
            const ThreadId thread = intention.first;
            const char* letter = intention.second;
            const Rect pill{std::round(x), row.y, each - 1, row.h};
            const std::string number = std::to_string(index_of(thread) + 1);
            ui_.fill(pill, ui_.colour_of(thread), 7);
            ui_.label(pill.inset(-ui_.px(4), 0), Face::SmallBold, ui_.theme->on_thread,
                      each < ui_.px(22) ? number : number + letter, Align::Centre);
            ui_.tip(pill, [&, verb = letter[0]] {
                return game::thread_name(stage_.machine(), thread) + " is about to " +
                       (verb == 'R' ? "read" : (verb == 'W' ? "write" : "use")) + " this.";
            });
            x += each;
        }
        return !intentions.empty();
    }

    void add_values(VariableId id, const lang::Variable& variable) {
        const bool is_bool = variable.type == lang::Type::Bool;
        const Face face = compact_ && is_bool ? Face::Mono : Face::MonoBold;
        float cell_width = std::max(ui_.px(compact_ ? 42 : (variable.is_array ? 48 : 58)),
                                    is_bool ? ui_.width(face, "false") + ui_.px(10) : 0);
        for (std::uint32_t element = 0; element < variable.length(); ++element) {
            cell_width =
                std::max(cell_width,
                         ui_.width(face, game::view_cell(view_, {id, element}).value) + ui_.px(10));
        }
        const float step = cell_width + ui_.px(4);
        const auto per_card =
            static_cast<std::uint32_t>(std::max(1.F, (width_ - 2 * ui_.px(kPad)) / step));
        for (std::uint32_t first = 0; first < variable.length(); first += per_card) {
            const auto count =
                std::min(per_card, static_cast<std::uint32_t>(variable.length()) - first);
            const std::optional<Rect> body =
                add_card(variable.name, variable, variable.qualifiers.is_volatile,
                         {real(count) * step - ui_.px(4), ui_.px(kBody + kRow)});
            for (std::uint32_t i = 0; body && i < count; ++i) {
                const vm::Cell cell{id, first + i};
                Rect column{body->x + real(i) * step, body->y,
                            variable.is_array ? cell_width : body->w, body->h};
                draw_value(column.cut_top(ui_.px(kBody), ui_.px(3)), cell,
                           game::view_cell(view_, cell).value, face);
                if (!draw_intentions(column, cell, Align::Centre) && variable.is_array)
                    ui_.label(column, Face::MonoSmall, ui_.theme->muted,
                              "[" + std::to_string(cell.element) + "]", Align::Centre);
            }
        }
    }

    void add_object(vm::Cell cell, const lang::Variable& variable) {
        const game::CellView shown = game::view_cell(view_, cell);
        const bool has_value = !shown.value.empty();
        const bool is_number = has(variable.type, lang::TypeTrait::Counts);
        const Face face = is_number ? Face::MonoBold : Face::Mono;
        const float least_width =
            is_number ? ui_.px(36) : ui_.width(face, shown.usual_value) + ui_.px(10);
        const float value_width =
            has_value ? std::min(width_ / 2,
                                 std::max(least_width, ui_.width(face, shown.value) + ui_.px(10)))
                      : 0;
        float label_width = 0;
        std::size_t longest = std::min<std::size_t>(stage_.machine().thread_count(),
                                                    variable.is_array || compact_ ? 1 : 3);
        for (const game::ThreadRow& row : shown.rows) {
            label_width = std::max(label_width, ui_.width(Face::Small, row.label) + ui_.px(5));
            longest = std::max(longest, row.threads.size());
        }
        const float gap = has_value ? ui_.px(7) : 0;
        const Point size{value_width + gap + label_width + ui_.px(kPerThread) * real(longest),
                         ui_.px(kBody + kRow)};
        std::optional<Rect> body = add_card(stage_.machine().name_of(cell), variable,
                                            !variable.is_array || cell.element == 0, size);
        if (!body) return;
        Rect column =
            has_value ? body->cut_left(value_width, gap) : Rect{body->x, body->y, body->w, body->h};
        const Rect value = column.cut_top(ui_.px(kBody), ui_.px(3));
        if (has_value) draw_value(value, cell, shown.value, face);
        draw_intentions(column, cell, has_value ? Align::Centre : Align::Left);
        for (const game::ThreadRow& row : shown.rows) {
            Rect line = body->cut_top(ui_.px(kRow));
            ui_.label(line.cut_left(label_width), Face::Small, ui_.theme->muted, row.label);
            if (row.threads.empty()) ui_.label(line, Face::Small, ui_.theme->muted, " -");
            for (const ThreadId thread : row.threads) {
                const Rect spot = line.cut_left(ui_.px(kPerThread));
                ui_.badge(spot.centre(), thread);
                ui_.tip(spot, [&] { return game::thread_name(stage_.machine(), thread); });
            }
        }
    }

    Ui& ui_;
    const Stage& stage_;
    vm::View view_;
    Flow flow_;
    float width_;
    bool compact_;
    bool draws_;
    /// By the address of each cell that has just changed.
    std::map<vm::Address, Word> before_;
};

float height_at(Ui& ui, float width, const Stage& stage, Density density) {
    const Rect area{0, 0, width - ImGui::GetStyle().ScrollbarSize - ui.px(2), 0};
    return MemoryPanel(ui, stage, area, density, false).lay_out();
}

bool is_one_row(Ui& ui, float height) {
    return height < 2 * ui.px(kTitle + kBody + kRow);
}

}  // namespace

float memory_height(Ui& ui, float width, const Stage& stage) {
    const float roomy = height_at(ui, width, stage, Density::Roomy);
    return is_one_row(ui, roomy) ? roomy : height_at(ui, width, stage, Density::Compact);
}

void draw_memory(Ui& ui, Rect box, const Stage& stage) {
    ui.anchor("memory", box);
    Scroll scroll(ui, "memory", box);
    scroll.follow_keys(shift(Key::Up), shift(Key::Down));
    const Density density = is_one_row(ui, height_at(ui, box.w, stage, Density::Roomy))
                                ? Density::Roomy
                                : Density::Compact;
    scroll.take(MemoryPanel(ui, stage, scroll.take(0), density, true).lay_out());
}

}  // namespace interleave::ui
