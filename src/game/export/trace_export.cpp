#include "game/export/trace_export.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "game/export/escapes.hpp"
#include "game/picture/cast.hpp"
#include "game/words/names.hpp"
#include "game/words/shown_steps.hpp"

namespace interleave::game {
namespace {

/// The light theme's thread colours.
constexpr auto kColours = std::to_array<std::string_view>(
    {"#0067A5", "#A85400", "#00704F", "#A8437C", "#6B5E00", "#5B4BC4", "#B83200", "#4A5568"});

std::string to_markdown(const level::Level& level, const Run& run,
                        std::optional<std::size_t> loop_start, std::string_view verdict) {
    std::string text = fmt::format(
        "### {}\n\n| Step | Thread | Line | Micro-op | What changed |\n|--:|---|--:|---|---|\n",
        markdown_text(level.title));
    for (const auto& [index, step, gap] : steps_worth_showing(run)) {
        if (!gap.empty()) text += fmt::format("| | | | {} | |\n", markdown_text(gap));
        text += fmt::format("| {} | {} | {} | {} | {} |\n", index + 1, markdown_text(step.thread),
                            step.line > 0 ? std::to_string(step.line) : "",
                            markdown_text(step.action), markdown_text(step.effect));
    }
    if (loop_start)
        text += fmt::format("\nSteps {} to {} repeat for ever.\n", *loop_start + 1, run.cursor());
    return verdict.empty() ? text : text + fmt::format("\n**{}**\n", verdict);
}

/// Time runs down the page, with a lane for each thread and a last one for what changed.
std::string to_svg(const level::Level& level, const Run& run, std::optional<std::size_t> loop_start,
                   std::string_view verdict) {
    constexpr std::size_t kCharacter = 9;
    constexpr std::size_t kRow = 30;
    constexpr std::size_t kLeft = 56;
    constexpr std::size_t kTop = 84;
    const vm::Machine& machine = run.machine();
    const std::vector<ShownStep> steps = steps_worth_showing(run);
    const Cast cast(run);
    const std::span<const ThreadId> threads = cast.present();
    const auto lane_of = [&](ThreadId thread) {
        return static_cast<std::size_t>(std::ranges::find(threads, thread) - threads.begin());
    };
    std::vector<std::size_t> widths(threads.size() + 1, 14);
    for (const ThreadId thread : threads)
        widths[lane_of(thread)] = lang::count_characters(machine.name_of(thread));
    // A gap takes a row too.
    std::size_t bottom = kTop;
    std::size_t loop_top = kTop;
    for (const auto& [index, step, gap] : steps) {
        std::size_t& lane = widths[lane_of(run.steps()[index].move.thread)];
        lane = std::max(lane, lang::count_characters(step.action));
        widths.back() = std::max(
            {widths.back(), lang::count_characters(step.effect), lang::count_characters(gap)});
        bottom += gap.empty() ? kRow : 2 * kRow;
        if (index < loop_start) loop_top = bottom;
        if (index == loop_start) loop_top = bottom - kRow;
    }
    std::vector<std::size_t> lefts{kLeft};
    for (const std::size_t width : widths) lefts.push_back(lefts.back() + width * kCharacter + 32);
    const std::size_t width = std::max(lefts.back(), 32 + 12 * lang::count_characters(level.title));

    std::string svg = fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" font-family="monospace" font-size="14">)"
        "\n"
        R"(<rect width="100%" height="100%" fill="#FFFFFF"/>)"
        "\n",
        width, bottom + 48);
    const auto text = [&](std::size_t x, std::size_t y, std::string_view fill,
                          std::string_view content, std::string_view style = "") {
        svg += fmt::format(R"(<text x="{}" y="{}" fill="{}"{}>{}</text>)"
                           "\n",
                           x, y, fill, style, xml_text(content));
    };
    const auto box = [&](std::size_t x, std::size_t y, std::size_t w, std::size_t h,
                         std::string_view fill) {
        svg += fmt::format(R"(<rect x="{}" y="{}" width="{}" height="{}" rx="5" fill="{}"/>)"
                           "\n",
                           x, y, w, h, fill);
    };
    constexpr std::string_view kBold = R"( font-weight="bold")";
    text(16, 32, "#111827", level.title,
         R"( font-family="sans-serif" font-size="20" font-weight="bold")");
    if (loop_start) box(8, loop_top - 2, width - 16, bottom - loop_top, "#FFF3C4");
    for (const ThreadId thread : threads) {
        const std::size_t lane = lane_of(thread);
        text(lefts[lane] + 10, kTop - 16, kColours[lane % kColours.size()], machine.name_of(thread),
             kBold);
        box(lefts[lane], kTop - 6, 2, bottom - kTop + 6, "#D1D5DB");
    }
    const std::size_t effects_left = lefts[threads.size()];
    text(effects_left, kTop - 16, "#4B5563", "what changed", kBold);
    std::size_t y = kTop;
    for (const auto& [index, step, gap] : steps) {
        if (!gap.empty()) text(effects_left, std::exchange(y, y + kRow) + 18, "#4B5563", gap);
        const std::size_t lane = lane_of(run.steps()[index].move.thread);
        text(16, y + 18, "#4B5563", std::to_string(index + 1));
        box(lefts[lane], y, lefts[lane + 1] - lefts[lane] - 12, kRow - 4,
            kColours[lane % kColours.size()]);
        text(lefts[lane] + 10, y + 18, "#FFFFFF", step.action);
        text(effects_left, y + 18, "#111827", step.effect);
        y += kRow;
    }
    text(16, bottom + 28, "#111827",
         std::string(verdict) + (loop_start ? ": the shaded steps repeat" : ""), kBold);
    return svg + "</svg>\n";
}

}  // namespace

std::string export_trace(ExportFormat format, const level::Level& level, const Run& run,
                         const std::optional<Loop>& loop, std::optional<vm::FindingKind> finding) {
    const bool repeats = loop && finding && is_cycle(*finding);
    if (format == ExportFormat::Trace) {
        const prover::Finding parts = split_at_loop(run, repeats ? loop : std::nullopt);
        return level::trace_file_text(run.machine(), level.id, finding, parts);
    }
    return (format == ExportFormat::Svg ? to_svg : to_markdown)(
        level, run, repeats ? std::optional(loop->start) : std::nullopt,
        finding ? finding_title(*finding) : "");
}

}  // namespace interleave::game
