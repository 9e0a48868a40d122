#include "ui/panels/board_plan.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <cstddef>
#include <map>
#include <numeric>
#include <span>
#include <string_view>
#include <utility>

#include "ui/panels/column_parts.hpp"

namespace interleave::ui {
namespace {

constexpr float kGap = 8;
constexpr float kNarrowestColumn = 168;
constexpr float kNumberedColumn = 215;
constexpr std::size_t kFewThreads = 3;
constexpr float kNarrowestCard = 226;
/// More rows of cards than this scroll. The half shows that they do.
constexpr float kMostCardRows = 3.5F;
/// JetBrains Mono: a character's width, and a row's height, in ems.
constexpr float kCharacterWidth = 0.6F;
constexpr float kRowHeight = 1.44F;
/// An expanded statement adds about this many rows.
constexpr float kRowsOfMicroOps = 3;
/// Room for a statement, its micro-ops and a line on either side.
constexpr float kFewestRows = 6.4F;
constexpr float kShortCodeRows = 7;
/// Longer code is read by scrolling, whatever is done.
constexpr float kMostRowsWanted = 13;

struct CodeLine {
    float indent = 0;
    float length = 0;
};

/// "enter critical section", under its statement.
constexpr CodeLine kLongestMicroOp{6, 22};

struct CodeFit {
    float rows = 0;
    /// Of those in view at once, how many continue a line.
    float wrapped = 0;
    /// Its indents are halved.
    bool is_squeezed = false;
};

std::vector<CodeLine> lines_of(const Stage& stage, ThreadId thread) {
    const lang::Source& source = stage.code.source();
    std::vector<CodeLine> lines;
    if (stage.presenting && stage.machine().program().has_sections())
        lines.push_back(kLongestMicroOp);
    for (const lang::Span section : code_sections(stage, thread)) {
        // For the rule between two functions.
        if (!lines.empty()) lines.emplace_back();
        std::optional<float> margin;
        for (int line = source.line_of(section.begin); line <= source.line_of(section.end);
             ++line) {
            const std::string_view text = source.text(source.line_span(line));
            const std::size_t blanks = std::min(text.find_first_not_of(" \t"), text.size());
            if (!margin) margin = real(blanks);
            lines.push_back(
                {real(blanks) - *margin, real(lang::count_characters(text.substr(blanks)))});
        }
    }
    return lines;
}

class BoardPlanner {
public:
    BoardPlanner(const Ui& ui, const Stage& stage, const BoardRoom& room)
        : ui_(ui),
          stage_(stage),
          room_(room),
          gap_(ui.px(kGap)),
          count_(stage.picture.cast.awaited().size()),
          needs_(stage) {
        for (const ThreadId thread : stage.picture.cast.awaited())
            code_.push_back(lines_of(stage, thread));
    }

    BoardPlan plan() {
        // From the back of a hall, code must be a certain share of the screen's height.
        const float least = stage_.presenting
                                ? std::ceil(ui_.screen.h * (count_ <= 3 ? 24.F : 22.F) / 1080)
                                : ui_.px(12);
        const float most = std::max(least, ui_.px(stage_.presenting ? 27 : 17));
        for (float size = most;;
             size = std::max(least, size - ui_.px(stage_.presenting ? 1.5F : 1))) {
            try_widths(size, false);
            if (room_.side_width > 0 && count_ > 2) try_widths(size, true);
            if (size <= least) break;
        }
        best_.world = plan_world(needs_, best_world_, ui_.scale);
        return std::move(best_);
    }

private:
    /// The part of a column's width that its code has.
    [[nodiscard]] float code_width(float column) const {
        return column - ui_.px(column < ui_.px(kNumberedColumn) ? 33 : 52) -
               pipe_room(ui_, stage_, column).x;
    }

    /// The worst over the threads, each in a column of its width, or else in the first.
    [[nodiscard]] CodeFit fit_of(float size, std::span<const float> widths) const {
        CodeFit worst;
        for (std::size_t i = 0; i < count_; ++i) {
            const float room = code_width(widths[widths.size() == count_ ? i : 0]) /
                               std::round(size * kCharacterWidth);
            const bool is_squeezed = std::ranges::any_of(
                code_[i], [&](CodeLine line) { return line.indent + line.length > room; });
            const float squeeze = is_squeezed ? 0.5F : 1;
            float wrapped = 0;
            for (const CodeLine line : code_[i])
                wrapped += std::max(
                    0.F, std::ceil(line.length /
                                   std::max(4.F, std::floor(room - line.indent * squeeze))) -
                             1);
            const float lines = real(code_[i].size());
            worst = {std::max(worst.rows, std::min(lines + wrapped, kMostRowsWanted)),
                     std::max(worst.wrapped, wrapped * std::min(1.F, kMostRowsWanted / lines)),
                     worst.is_squeezed || (is_squeezed && lines <= kMostRowsWanted)};
        }
        // On a projector statements are always expanded, though most have few micro-ops.
        worst.rows += stage_.presenting ? kRowsOfMicroOps - 1 : 0;
        return worst;
    }

    /// Shares `total` among the columns by the length of their longest lines.
    [[nodiscard]] std::vector<float> widths_by_need(float size, float total) const {
        std::vector<float> widths;
        widths.reserve(count_);
        for (const std::vector<CodeLine>& lines : code_) {
            float longest = 0;
            for (const CodeLine line : lines)
                longest = std::max(longest, line.indent + line.length);
            widths.push_back(std::max(ui_.px(kNarrowestColumn + 30),
                                      ui_.px(45) + longest * size * kCharacterWidth));
        }
        const float growth = total / std::accumulate(widths.begin(), widths.end(), 0.F);
        for (float& width : widths) width = std::floor(width * growth);
        return widths;
    }

    /// With `spans_side`, the threads have the whole width, and the panel ends above them.
    void try_widths(float size, bool spans_side) {
        const float width =
            room_.area.w - (spans_side || room_.side_width == 0 ? 0 : room_.side_width + gap_);
        for (std::size_t columns = count_; columns > 0; --columns) {
            const float each = std::floor((width + gap_) / real(columns) - gap_);
            if (each < ui_.px(kNarrowestColumn) && columns > 1) continue;
            try_heights(size, std::vector(columns, each), spans_side, 0);
            if (columns < count_) continue;
            const std::vector<float> widths = widths_by_need(size, each * real(count_));
            if (std::ranges::min(widths) >= ui_.px(kNarrowestColumn))
                try_heights(size, widths, spans_side, 0.2F);
        }
    }

    /// Takes their room off the bottom of `area`.
    [[nodiscard]] CardGrid cut_cards(Rect& area) const {
        const auto divided = [](std::size_t whole, std::size_t by) {
            return (whole + by - 1) / by;
        };
        const auto most = static_cast<std::size_t>(std::max(1.F, area.w / ui_.px(kNarrowestCard)));
        const std::size_t rows = divided(count_, most);
        const float pitch = ui_.px(CardGrid::kHeight) + ui_.px(CardGrid::kGap);
        const float height = std::round(std::min(real(rows), kMostCardRows) * pitch);
        return {area.cut_bottom(height - ui_.px(CardGrid::kGap), ui_.px(CardGrid::kGap)),
                divided(count_, rows)};
    }

    void try_heights(float size, std::span<const float> widths, bool spans_side, float penalty) {
        BoardPlan plan;
        plan.code_size = size;
        Rect area = room_.area;
        const bool has_side = room_.side_width > 0;
        if (has_side && !spans_side) plan.side = area.cut_right(room_.side_width, gap_);
        plan.timeline = area.cut_bottom(timeline_height(ui_, stage_), gap_);
        if (stage_.picture.can_print)
            plan.console = plan.side.h > ui_.px(560)
                               ? plan.side.cut_bottom(std::round(plan.side.h * 0.28F), gap_)
                               : plan.timeline.cut_right(std::round(area.w * 0.27F), gap_);
        if (widths.size() < count_) {
            plan.cards = cut_cards(area);
            // A few threads are better seen all at once, even if their lines wrap.
            penalty += (count_ <= kFewThreads ? 4 : 1) + (widths.size() == 1 ? 5.F : 0.4F);
        }
        const CodeFit fit = fit_of(size, widths);
        const float chrome = column_chrome(ui_, stage_, widths.front(), plan.cards.has_value());
        const float row = size * kRowHeight;
        const float spare = stage_.presenting ? 1 : kRowsOfMicroOps;
        for (const float rows : {fit.rows + spare, fit.rows + 1.1F, fit.rows + 0.35F,
                                 fit.rows * 0.8F, fit.rows * 0.6F}) {
            Rect world = area;
            // Short code is never scrolled, even when a step is named below its statement.
            const float fewest =
                std::max(kFewestRows, fit.rows <= kShortCodeRows ? fit.rows + 1.4F : 0);
            const float wanted = std::round(chrome + std::max(rows, fewest) * row);
            Rect band = world.cut_bottom(
                needs_.is_empty() ? area.h : std::min(wanted, std::round(area.h * 0.78F)), gap_);
            if (spans_side) plan.side = world.cut_right(room_.side_width, gap_);
            const float shown = (band.h - chrome) / row;
            const float points = size / ui_.scale;
            // Below 14, each step down costs the reader more than the one before.
            float score = world_score(world, std::max(plan.side.w * plan.side.h,
                                                      std::ranges::max(widths) * band.h)) +
                          (stage_.presenting ? 1.5F : 1.3F) * std::log(points) -
                          0.3F * std::max(0.F, 14 - points);
            score -= penalty + 5.5F * std::clamp(1 - shown / (fit.rows + 0.3F), 0.F, 1.F) +
                     0.3F * fit.wrapped + 0.4F * std::min(fit.wrapped, 1.F);
            // A panel that short has room for little but its buttons.
            if (spans_side) score -= 0.6F + 3 * std::max(0.F, 1 - plan.side.h / ui_.px(330));
            for (const auto& [is_so, cost] : {std::pair{shown < fit.rows + spare - 0.1F, 0.15F},
                                              {fit.is_squeezed, 0.3F},
                                              {widths.front() < ui_.px(kNumberedColumn), 0.3F}})
                score -= is_so ? cost : 0;
            if (score <= best_score_) continue;
            best_score_ = score;
            best_world_ = world;
            best_ = plan;
            for (const float width : widths) best_.columns.push_back(band.cut_left(width, gap_));
        }
    }

    /// With a scene, it should be larger than any `rival`.
    float world_score(Rect area, float rival) {
        const auto [known, is_new] = worlds_.try_emplace({area.w, area.h});
        if (is_new) known->second = plan_world(needs_, area, ui_.scale);
        const WorldPlan& world = known->second;
        return world.score - (world.scene && world.scene->w * world.scene->h < rival ? 1.6F : 0);
    }

    const Ui& ui_;
    const Stage& stage_;
    const BoardRoom& room_;
    float gap_;
    std::size_t count_;
    WorldNeeds needs_;
    /// By seat.
    std::vector<std::vector<CodeLine>> code_;
    /// By width and height.
    std::map<std::pair<float, float>, WorldPlan> worlds_;
    BoardPlan best_;
    Rect best_world_;
    float best_score_ = -FLT_MAX;
};

}  // namespace

BoardPlan plan_board(const Ui& ui, const Stage& stage, const BoardRoom& room) {
    return BoardPlanner(ui, stage, room).plan();
}

}  // namespace interleave::ui
