// What stands around the editor: its buttons and messages, and the prover's verdict.

#include <fmt/core.h>

#include "game/explain.hpp"
#include "game/words.hpp"
#include "lang/plain_text.hpp"
#include "ui/views/level_parts.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {
namespace {

using Style = Button::Style;

constexpr std::size_t kMostOutcomesListed = 12;

std::vector<Button> machine_buttons(game::Workbench& bench) {
    constexpr auto kModelLabels =
        std::to_array<const char*>({"Memory: SC", "Memory: TSO", "Memory: PSO"});
    const vm::Options now = bench.options();
    std::vector<Button> buttons;
    const auto add = [&](const char* id, const char* label, bool is_on, const vm::Options& changed,
                         const char* tip) {
        buttons.push_back({.id = std::string("machine.") + id,
                           .label = label,
                           .action = [&bench, changed] { bench.set_options(changed); },
                           .key = ctrl(digit_for(buttons.size())),
                           .style = is_on ? Style::Selected : Style::Plain,
                           .tip = tip});
    };
    const auto toggled = [&](bool vm::Options::*option) {
        vm::Options changed = now;
        changed.*option = !(now.*option);
        return changed;
    };
    vm::Options next_model = now;
    next_model.memory = id_at<vm::MemoryModel>((index_of(now.memory) + 1) % kModelLabels.size());
    add("memory", kModelLabels[index_of(now.memory)], now.memory != vm::MemoryModel::Sc, next_model,
        "Sequential consistency, store buffers, or stores that pass each other.");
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

Button play_button(game::Session& session, std::string id, std::string label,
                   prover::Finding finding, Shortcut key) {
    return {.id = std::move(id),
            .label = std::move(label),
            .action =
                [&session, finding = std::move(finding)] {
                    if (const auto& machine = session.workbench()->machine())
                        session.show(*machine, finding);
                },
            .key = key,
            .style = Style::Selected,
            .tip = "Puts the schedule on the timeline. Step through it with **\u2192**."};
}

void add_report(Ui& ui, Scroll& scroll, game::Session& session) {
    const game::Workbench& bench = *session.workbench();
    const prover::Report& report = *bench.report();
    const lang::Program& program = bench.machine()->program();
    if (report.complete() && report.findings.empty()) {
        add_note(ui, scroll,
                 fmt::format("**No schedule breaks it.** All were tried, through {}.",
                             lang::counted(report.states, "state")),
                 ui.theme->good);
    }
    if (!report.findings.empty())
        add_note(ui, scroll, "**It can be broken.** Play a schedule that does it:", ui.theme->bad);
    std::vector<Button> buttons;
    for (const prover::Finding& finding : report.findings) {
        buttons.push_back(play_button(session, "finding." + std::string(name_of(finding.kind)),
                                      "\u25B6 " + std::string(game::finding_title(finding.kind)),
                                      finding, buttons.empty() ? ctrl('p') : Shortcut()));
    }
    add_buttons(ui, scroll, buttons);
    add_note(ui, scroll, game::explain_incomplete(*bench.machine(), report), ui.theme->warning);
    std::string list;
    for (std::size_t i = 0; i < report.possible.size(); ++i) {
        list += "- " + game::source_quote(*bench.machine(), program.possibles[i].span) +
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

std::string rules_text(const level::Challenge& challenge) {
    std::string text = "Keep every thread, its work and the checks";
    text += challenge.locked.empty() ? "." : ", and the lines with a padlock.";
    if (!challenge.allow) return text;
    std::vector<std::string> names;
    for (const std::string& name : *challenge.allow) names.push_back(game::code_span(name));
    return text + (names.empty() ? " Use only the kinds of tool that are already there."
                                 : " You may bring in " + lang::listed(names, "or") + ".");
}

}  // namespace

void add_workbench_verdict(Ui& ui, Scroll& scroll, game::Session& session) {
    game::Workbench& bench = *session.workbench();
    if (bench.proving()) {
        add_markdown(ui, scroll, "Trying every schedule\u2026", {false, ui.theme->muted});
        add_buttons(ui, scroll,
                    {{.id = "cancel_proof",
                      .label = "Cancel",
                      .action = [&bench] { bench.cancel(); },
                      .key = ctrl('.')}});
    }
    if (bench.report() &&
        (session.editing() || session.play().standing().kind == game::Standing::Kind::Running))
        add_report(ui, scroll, session);
    const std::optional<game::RepairVerdict>& verdict = bench.verdict();
    if (verdict && !verdict->passed() && session.editing()) {
        add_note(ui, scroll, "**Not yet.** " + verdict->message, ui.theme->bad);
        if (verdict->kind == game::RepairVerdict::Kind::StillFails) {
            add_buttons(ui, scroll,
                        {play_button(session, "counterexample", "\u25B6 Play that schedule",
                                     verdict->counterexample, ctrl('p'))});
        }
    }
    const game::Run& run = session.play().run();
    if (!session.editing() && run.cursor() < run.steps().size() &&
        session.hints().advice_text(session.play()).empty()) {
        add_note(ui, scroll, "Press **Redo** or **\u2192** to take the next step on the timeline.",
                 ui.theme->call);
    }
    if (session.challenge() != nullptr && session.editing() && !session.victory())
        add_note(ui, scroll, rules_text(*session.challenge()), ui.theme->muted);
}

void draw_workbench_bars(Ui& ui, Rect& area, Shell& shell) {
    game::Session& session = *shell.session();
    game::Workbench& bench = *session.workbench();
    const bool is_repair = session.challenge() != nullptr;
    if (!is_repair) {
        const std::vector<Button> options = machine_buttons(bench);
        draw_buttons(ui, area.cut_top(buttons_height(ui, area.w, options), ui.px(8)), options);
    }
    Rect bar = area.cut_bottom(ui.px(kButtonHeight), ui.px(8));
    const bool compiles = !bench.error();
    if (is_repair) {
        button_at_right(ui, bar,
                        {.id = "submit",
                         .label = "Submit",
                         .action = [&bench] { bench.submit(); },
                         .key = ctrl(Key::Enter),
                         .style = Style::Primary,
                         .enabled = compiles && !bench.verdict() && !bench.proving(),
                         .tip = "The prover tries every schedule of your code."});
    }
    button_at_right(ui, bar,
                    {.id = "try",
                     .label = "\u25B6 Play it",
                     .action = [&session] { session.set_editing(false); },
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
    button_at_left(
        ui, bar,
        {.id = "revert",
         .label = "Original code",
         .action = [&bench, &session] { bench.buffer().replace_all(session.level()->code); },
         .key = ctrl('r'),
         .style = Style::Quiet,
         .tip = "Puts the level's code back. **Ctrl+Z** undoes that."});

    std::string message = "\u2713 It compiles.";
    if (const auto& error = bench.error()) {
        const std::uint32_t at =
            std::min(error->span().begin, static_cast<std::uint32_t>(bench.buffer().text().size()));
        message =
            fmt::format("**Line {}:** {}. {}", bench.buffer().source().line_of(at),
                        literal(error->what()), literal(lang::capitalised(error->suggestion())));
    }
    const TextStyle style{false, compiles ? ui.theme->muted : ui.theme->bad};
    draw_markdown(ui, message,
                  area.cut_bottom(std::min(markdown_size(ui, message, area.w, style).y, area.h / 3),
                                  ui.px(6)),
                  style);
}

}  // namespace interleave::ui
