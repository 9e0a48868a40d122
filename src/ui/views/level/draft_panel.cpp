// What stands around the editor: its buttons and messages, and the prover's verdict.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "game/words/names.hpp"
#include "game/words/verdict_text.hpp"
#include "lang/text/plain_text.hpp"
#include "ui/views/level/level_parts.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {
namespace {

using Style = Button::Style;

constexpr std::size_t kMostOutcomesListed = 12;

std::string list_of_models() {
    std::string text;
    for (std::size_t i = 0; i < vm::kMemoryModelCount; ++i) {
        if (i > 0) text += i + 1 < vm::kMemoryModelCount ? ", " : ", or ";
        text += rules_of(id_at<vm::MemoryModel>(i)).words().phrase;
    }
    return lang::capitalised(text) + ".";
}

std::vector<Button> machine_buttons(game::CodeDraft& draft) {
    const vm::Options now = draft.options();
    std::vector<Button> buttons;
    const auto add = [&](const char* id, const std::string& label, bool is_on,
                         const vm::Options& changed, const std::string& tip) {
        buttons.push_back({.id = std::string("machine.") + id,
                           .label = label,
                           .action = [&draft, changed] { draft.set_options(changed); },
                           .key = ctrl(digit_for(buttons.size())),
                           .style = is_on ? Style::Selected : Style::Plain,
                           .tip = tip,
                           .takes_quick_clicks = true});
    };
    const auto toggled = [&](bool vm::Options::* option) {
        vm::Options changed = now;
        changed.*option = !(now.*option);
        return changed;
    };
    vm::Options next_model = now;
    next_model.memory = id_at<vm::MemoryModel>((index_of(now.memory) + 1) % vm::kMemoryModelCount);
    const vm::MemoryRules& memory = rules_of(now.memory);
    add("memory", fmt::format("Memory: {}", memory.words().label), memory.delays_stores(),
        next_model, list_of_models());
    add("cores", now.one_core ? "One core" : "Many cores", now.one_core,
        toggled(&vm::Options::one_core), "On one core, masking interrupts and priorities matter.");
    add("scheduling", now.cooperative ? "Cooperative" : "Preemptive", now.cooperative,
        toggled(&vm::Options::cooperative),
        "Cooperative threads switch only when they yield or block.");
    add("spurious", now.spurious_wakeups ? "\u2713 Spurious wake-ups" : "Spurious wake-ups",
        now.spurious_wakeups, toggled(&vm::Options::spurious_wakeups),
        "A condition's waiter may wake unasked.");
    add("optimise", now.optimise ? "\u2713 Optimiser" : "Optimiser", now.optimise,
        toggled(&vm::Options::optimise), "Hoists loads that are not `volatile` out of spin loops.");
    return buttons;
}

Button play_button(game::Attempt& attempt, std::string id, std::string label,
                   prover::Finding finding, Shortcut key) {
    return {.id = std::move(id),
            .label = std::move(label),
            .action =
                [&attempt, finding = std::move(finding)] {
                    if (const auto& machine = attempt.code_draft()->machine())
                        attempt.demonstrate(*machine, finding);
                },
            .key = key,
            .style = Style::Selected,
            .tip = "Plays it on the board. **Space** pauses it."};
}

void add_answers(Ui& ui, Scroll& scroll, game::Attempt& attempt) {
    const game::CodeDraft& draft = *attempt.code_draft();
    const prover::Report& report = *draft.report();
    std::string list;
    for (const game::Answer& answer : game::textbook_answers(
             *draft.machine(), game::sandbox_request(draft.machine()->program()), report))
        list += fmt::format("- **{}** {}\n", answer.question, answer.text);
    add_markdown(ui, scroll, list);
    if (report.overtaking && report.overtaking->bound != 0)
        add_buttons(ui, scroll,
                    {play_button(attempt, "overtaking", "\u25B6 The longest wait",
                                 report.overtaking->trace(), {})});
}

void add_warnings(Ui& ui, Scroll& scroll, const game::CodeDraft& draft,
                  const std::vector<lang::Warning>& warnings) {
    for (const lang::Warning& warning : warnings) {
        add_note(ui, scroll,
                 fmt::format(
                     "**{}:** {}.",
                     literal(lang::capitalised(draft.machine()->program().line_text(warning.span))),
                     literal(warning.message)),
                 ui.theme->warning);
    }
}

void add_findings(Ui& ui, Scroll& scroll, game::Attempt& attempt,
                  const std::vector<prover::Finding>& findings) {
    if (!findings.empty())
        add_note(ui, scroll, "**It can be broken.** Play a schedule that does it:", ui.theme->bad);
    std::vector<Button> buttons;
    buttons.reserve(findings.size());
    for (const prover::Finding& finding : findings) {
        buttons.push_back(play_button(attempt, "finding." + std::string(name_of(finding.kind)),
                                      "\u25B6 " + std::string(game::finding_title(finding.kind)),
                                      finding, buttons.empty() ? ctrl('p') : Shortcut()));
    }
    add_buttons(ui, scroll, buttons);
    if (!findings.empty() && findings.front().has_spurious_wakeup())
        add_markdown(ui, scroll, game::spurious_wakeup_text(findings.front()), {true});
}

void add_report(Ui& ui, Scroll& scroll, game::Attempt& attempt) {
    const game::CodeDraft& draft = *attempt.code_draft();
    const prover::Report& report = *draft.report();
    const lang::Program& program = draft.machine()->program();
    const std::vector<lang::Warning> cautions = game::warnings_from(*draft.machine(), report);
    if (report.complete() && report.findings.empty()) {
        const bool checks_nothing =
            std::ranges::any_of(draft.warnings(), &lang::Warning::means_unchecked);
        add_note(ui, scroll,
                 fmt::format("**No schedule breaks it.** All were tried{}, through {}. {}",
                             game::proviso_of(report), lang::counted(report.states, "state"),
                             game::coverage_text(program, game::sandbox_request(program))),
                 checks_nothing || !cautions.empty() ? ui.theme->warning : ui.theme->good);
    }
    add_findings(ui, scroll, attempt, report.findings);
    // A long loop has a note of its own.
    if (!draft.long_loop())
        add_note(ui, scroll, game::explain_incomplete(*draft.machine(), report), ui.theme->warning);
    add_warnings(ui, scroll, draft, cautions);
    add_markdown(ui, scroll, game::assumptions_text(*draft.machine(), report), {true});
    add_answers(ui, scroll, attempt);
    std::string list;
    for (std::size_t i = 0; i < report.possible.size(); ++i) {
        list += "- " + game::source_quote(*draft.machine(), program.possibles[i].span) +
                (report.possible[i]
                     ? " holds\n"
                     : (report.complete() ? " **never** holds\n" : " was not seen to hold\n"));
    }
    add_markdown(ui, scroll, list, {true});
    if (report.outcomes.empty()) return;
    add_caption(
        ui, scroll,
        lang::counted(report.outcomes.size(), "outcome") + (report.complete() ? "" : " so far"));
    list.clear();
    std::size_t listed = 0;
    for (const auto& entry : report.outcomes) {
        list += ++listed > kMostOutcomesListed
                    ? "- \u2026\n"
                    : "- " + game::code_span(game::outcome_text(program, entry.first)) + "\n";
        if (listed > kMostOutcomesListed) break;
    }
    add_markdown(ui, scroll, list, {true});
}

void add_checklist(Ui& ui, Scroll& scroll, const std::vector<game::ChecklistItem>& items) {
    add_caption(ui, scroll, "To pass");
    const float indent = ui.px(22);
    for (const game::ChecklistItem& item : items) {
        Rect row = scroll.take(markdown_size(ui, item.text, scroll.width - indent).y, ui.px(5));
        const Rect box{row.x, row.y, ui.px(16), ui.line(Face::Body)};
        row.cut_left(indent);
        if (item.holds) {
            ui.label(box, Face::Body, *item.holds ? ui.theme->good : ui.theme->bad,
                     *item.holds ? "\u2713" : "\u2717", Align::Centre);
        } else {
            ui.label(box, Face::Body, ui.theme->muted, "\u25CB", Align::Centre);
        }
        draw_markdown(ui, item.text, row);
    }
}

}  // namespace

void add_draft_verdict(Ui& ui, Scroll& scroll, game::Attempt& attempt) {
    game::CodeDraft& draft = *attempt.code_draft();
    // A failure needs the room; after a clean run, what the prover has found is the news.
    const game::Standing::Kind standing = attempt.play().standing().kind;
    const bool has_room = attempt.editing() || standing == game::Standing::Kind::Running ||
                          standing == game::Standing::Kind::Clean;
    if (draft.machine() && has_room) add_warnings(ui, scroll, draft, draft.warnings());
    if (draft.proving()) {
        if (has_room && !draft.report()) add_findings(ui, scroll, attempt, draft.findings_so_far());
        add_markdown(ui, scroll, "Trying every schedule\u2026", {false, ui.theme->muted});
        add_buttons(ui, scroll,
                    {{.id = "cancel_proof",
                      .label = "Cancel",
                      .action = [&draft] { draft.cancel(); },
                      .key = ctrl('.')}});
    }
    if (draft.report() && has_room) add_report(ui, scroll, attempt);
    const std::optional<game::RepairVerdict>& verdict = draft.verdict();
    if (verdict && !verdict->passed() && has_room) {
        add_note(ui, scroll, "**Not yet.** " + verdict->message, ui.theme->bad);
        if (verdict->evidence && attempt.editing()) {
            Button button =
                play_button(attempt, "counterexample", "\u25B6 Play that schedule", {}, ctrl('p'));
            button.action = [&attempt, evidence = *verdict->evidence] {
                attempt.demonstrate(evidence.machine, evidence.run);
            };
            add_buttons(ui, scroll, {button});
        }
    }
    const game::Run& run = attempt.play().run();
    if (!attempt.editing() && run.cursor() < run.steps().size() &&
        attempt.play().failure() == nullptr &&
        attempt.hints().advice_text(attempt.play()).empty()) {
        add_note(ui, scroll,
                 "More steps lie ahead on the timeline. **Space** plays or pauses them, and "
                 "**\u2192** takes one.",
                 ui.theme->call);
    }
}

void add_repair_terms(Ui& ui, Scroll& scroll, game::Attempt& attempt) {
    const game::CodeDraft& draft = *attempt.code_draft();
    if (draft.verdict() || !attempt.victory()) add_checklist(ui, scroll, draft.checklist());
    const level::Challenge& challenge = *attempt.challenge();
    if (!attempt.victory() && !challenge.is_fill_in && !challenge.locked.empty())
        add_note(ui, scroll, "A line with a dot beside it must stay, though you may move it.",
                 ui.theme->muted);
}

void draw_draft_bars(Ui& ui, Rect& area, Shell& shell) {
    game::Attempt& attempt = *shell.attempt();
    game::CodeDraft& draft = *attempt.code_draft();
    const bool is_repair = attempt.challenge() != nullptr;
    if (!is_repair) {
        const std::vector<Button> options = machine_buttons(draft);
        draw_buttons(ui, area.cut_top(buttons_height(ui, area.w, options), ui.px(8)), options);
    }
    Rect bar = area.cut_bottom(ui.px(kButtonHeight), ui.px(8));
    const bool compiles = !draft.error();
    if (is_repair) {
        button_at_right(
            ui, bar,
            {.id = "submit",
             .label = "Submit",
             .action = [&draft] { draft.submit(); },
             .key = ctrl(Key::Enter),
             .style = Style::Primary,
             .enabled = compiles && !draft.verdict() && !draft.proving(),
             .tip =
                 "The prover tries every schedule of your code. The first two failures are free.",
             .price =
                 attempt.failing_costs_a_star() ? std::string(kOneStar) + " if it fails" : ""});
    }
    button_at_right(ui, bar,
                    {.id = "try",
                     .label = "\u25B6 Play it",
                     .action = [&attempt] { attempt.set_editing(false); },
                     .key = is_repair ? Shortcut() : ctrl(Key::Enter),
                     .style = is_repair ? Style::Plain : Style::Primary,
                     .enabled = compiles,
                     .tip = "Step through this code yourself. **Esc** does the same."});
    if (!is_repair)
        button_at_right(ui, bar,
                        {.id = "save_level",
                         .label = "Save as a level\u2026",
                         .action = [&shell] { ask_to_save_level(shell); },
                         .key = ctrl('s')});
    button_at_left(ui, bar,
                   {.id = "revert",
                    .label = "Original code",
                    .action = [&draft] { draft.revert(); },
                    .key = ctrl('r'),
                    .style = Style::Quiet,
                    .tip = "Puts the level's code back. **Ctrl+Z** undoes that."});

    const std::size_t warnings = draft.warnings().size();
    std::string message =
        warnings == 0 ? "\u2713 It compiles."
                      : "\u26A0 It compiles, with " + lang::counted(warnings, "warning") + ".";
    if (const auto& error = draft.error()) {
        const std::uint32_t at =
            std::min(error->span().begin, static_cast<std::uint32_t>(draft.buffer().text().size()));
        const lang::SourceError::Header* header = error->header();
        const std::string place =
            header == nullptr
                ? std::to_string(draft.buffer().source().line_of(at))
                : fmt::format("{} of {}", lang::Source(header->text).line_of(error->span().begin),
                              literal(header->name));
        message = fmt::format("**Line {}:** {}. {}", place, literal(error->what()),
                              literal(draft.advice()));
    }
    if (draft.buffer().was_refused()) message = "That line is fixed. Write in the tinted places.";
    const TextStyle style{false, compiles ? ui.theme->muted : ui.theme->bad};
    draw_markdown(ui, message,
                  area.cut_bottom(std::min(markdown_size(ui, message, area.w, style).y, area.h / 3),
                                  ui.px(6)),
                  style);
}

}  // namespace interleave::ui
