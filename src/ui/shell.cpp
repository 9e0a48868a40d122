#include "ui/shell.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "game/course/authoring.hpp"
#include "game/course/score.hpp"
#include "game/play/short_loops.hpp"
#include "game/play/trace_replay.hpp"
#include "game/saving/progress_file.hpp"
#include "game/words/names.hpp"
#include "io/text_file.hpp"
#include "lang/text/plain_text.hpp"
#include "ui/kit/markdown.hpp"
#include "ui/views/program/program_views.hpp"
#include "ui/views/views.hpp"

namespace interleave::ui {

std::string diagnostic_markdown(const io::Diagnostic& diagnostic) {
    const std::string file = io::to_utf8(io::path_from(diagnostic.file).filename());
    // A page's copies are in folders that mean nothing to the player.
    std::string text = game::code_span(
        diagnostic.line > 0 ? fmt::format("{}:{}:{}", file, diagnostic.line, diagnostic.column)
                            : (sync::os::kIsInBrowser ? file : diagnostic.file));
    text += " " + literal(diagnostic.message) + ".";
    if (const std::string excerpt = lang::single_line(diagnostic.excerpt); !excerpt.empty())
        text += "\n\n    " + excerpt;
    return diagnostic.suggestion.empty() ? text
                                         : text + "\n\n*Help:* " + literal(diagnostic.suggestion);
}

Shell::Shell(std::unique_ptr<game::Store> store, const std::filesystem::path& path,
             level::ProgramSetup setup, game::Waker waker)
    : wake(std::move(waker)),
      data_folder(std::move(store)),
      settings(game::Settings::load(data_folder)) {
    open_path(path, std::move(setup));
}

const level::PackEntry* Shell::entry() const {
    if (!attempt_) return nullptr;
    for (const level::PackEntry* each : pack().entries()) {
        if (each->reference == reference_ && each->level) return each;
    }
    return nullptr;
}

const io::Diagnostic* Shell::file_error() const {
    if (watched_pack_->error()) return &*watched_pack_->error();
    return entry() != nullptr && entry()->error ? &*entry()->error : nullptr;
}

const level::PackEntry* Shell::neighbour(bool next) const {
    std::vector<const level::PackEntry*> entries = pack().entries();
    if (!next) std::reverse(entries.begin(), entries.end());
    auto found = std::find(entries.begin(), entries.end(), entry());
    if (found != entries.end())
        found = std::find_if(found + 1, entries.end(),
                             [](const level::PackEntry* each) { return each->level != nullptr; });
    return found == entries.end() ? nullptr : *found;
}

const level::PackEntry* Shell::next_on_core_path() const {
    const std::vector<const level::PackEntry*> entries = pack().entries();
    const level::PackEntry* open = entry();
    const auto found = std::find_if(std::ranges::find(entries, open), entries.end(),
                                    [&](const level::PackEntry* each) {
                                        return each != open && each->level && !each->is_side_room;
                                    });
    return found == entries.end() ? nullptr : *found;
}

std::string Shell::level_number() const {
    for (std::size_t floor = 0;
         floor < pack().chapters.size() && attempt_ && !pack().is_single_level; ++floor) {
        const std::vector<level::PackEntry>& entries = pack().chapters[floor].entries;
        const auto found = std::ranges::find(entries, reference_, &level::PackEntry::reference);
        if (found != entries.end())
            return fmt::format("{}.{}", floor + 1, found - entries.begin() + 1);
    }
    return "";
}

const level::Chapter* Shell::finished_chapter() {
    for (const level::Chapter& chapter : pack().chapters) {
        if (chapter.entries.size() < 2 ||
            std::ranges::count(chapter.entries, reference_, &level::PackEntry::reference) == 0)
            continue;
        const auto is_won = [&](const level::PackEntry& each) {
            return game::score_of(progress, pack(), each).is_won();
        };
        if (std::ranges::all_of(chapter.entries, is_won)) return &chapter;
    }
    return nullptr;
}

game::RealThreadLab& Shell::lab() {
    const vm::Machine& machine = attempt_->machine_in_hand();
    if (!lab_ || &lab_->machine().program() != &machine.program())
        lab_ = std::make_unique<game::RealThreadLab>(machine, wake);
    return *lab_;
}

void Shell::open_path(const std::filesystem::path& path, level::ProgramSetup setup) {
    watched_pack_ = std::make_unique<game::WatchedPack>(path, std::move(setup), wake);
    reference_.clear();
    if (pack().is_single_level && pack().entries().front()->level)
        return open_level(pack().entries().front()->reference);
    show_map();
}

void Shell::set_up(level::ProgramSetup setup) {
    overlay_.reset();
    shortens_loops_ = false;
    watched_pack_->set_up(std::move(setup));
}

void Shell::shorten_loops(bool on) {
    shortens_loops_ = on;
    if (!on) return open_level(reference_);
    level::Level level = *opened_;
    level.code = attempt_->code_draft()->buffer().text();
    level.machine = attempt_->code_draft()->options();
    start_shortened(std::move(level), attempt_->key());
}

void Shell::start_shortened(level::Level level, game::LevelKey key) {
    game::ShortenedLevel shortened = game::shorten_loops(std::move(level));
    start_attempt(std::make_shared<const level::Level>(std::move(shortened.level)), 0,
                  std::move(key));
    shortened_ = std::move(shortened.changes);
}

void Shell::load_trace(const std::filesystem::path& path) {
    game::PlayerRun& play = *screen_->play();
    const vm::Schedule schedule =
        io::read_json(io::read_text_file(path), [&](const io::Json& json) {
            return game::replay(play.machine(), level::read_trace(json, play.machine().program()),
                                play.goal())
                .run.schedule();
        });
    if (!presenting) return attempt_->show(play.machine(), {{}, schedule, {}});
    play.reset();
    play.queue_up(schedule);
}

void Shell::import_progress(const std::filesystem::path& path) {
    // An open editor would go on with the draft that it has.
    if (attempt_) attempt_->save_draft();
    const game::Imported imported =
        game::import_progress(progress, io::read_text_file(path), pack());
    pack().is_single_level ? open_path({}) : show_map();
    notify(fmt::format("Added your progress on {}, with {} won.",
                       lang::counted(imported.levels, "level"),
                       lang::counted(imported.challenges_won, "challenge")));
}

void Shell::open_dropped(const std::filesystem::path& path) {
    // A browser numbers a second download "x.trace (1).json".
    const auto is_marked = [&](std::string_view mark) {
        const std::string inner = io::to_utf8(path.stem().extension());
        return path.extension() == ".json" && inner.substr(0, inner.find_first_of(" (-")) == mark;
    };
    if (is_marked(".progress")) return import_progress(path);
    is_marked(".trace") && attempt_ ? load_trace(path) : open_path(path);
}

void Shell::show_map() {
    overlay_.reset();
    presenting = false;
    const bool is_broken = pack().is_single_level && !pack().entries().front()->level;
    screen_ = is_broken ? make_mistake_view() : make_map_view(reference_);
    lab_.reset();
    attempt_.reset();
    progress.refresh();
}

void Shell::show_ending() {
    show_map();
    screen_ = make_ending_view();
}

bool Shell::has_reached_the_end() {
    if (entry() == nullptr || pack().entries().size() < 2) return false;
    return neighbour(true) == nullptr ||
           (!was_all_won_ && game::score_of(progress, pack()).is_won());
}

void Shell::start_attempt(std::shared_ptr<const level::Level> level, std::size_t challenge,
                          game::LevelKey key) {
    overlay_.reset();
    screen_.reset();
    lab_.reset();
    shortened_.clear();
    // The old one goes first, saving its draft for the new one to find.
    attempt_.reset();
    was_all_won_ = game::score_of(progress, pack()).is_won();
    attempt_ = std::make_unique<game::Attempt>(std::move(level), challenge, progress,
                                               std::move(key), wake);
    present(presenting);
}

void Shell::open_level(const std::string& reference, std::optional<std::size_t> challenge) {
    for (const level::PackEntry* each : pack().entries()) {
        if (each->reference != reference) continue;
        if (!each->level) return report(*each->error);
        const game::LevelKey key = game::key_of(pack(), *each);
        for (std::size_t i = 0; !challenge && !presenting && i < each->level->challenges.size();
             ++i) {
            if (progress.record(key, game::challenge_key(*each->level, i)).stars == 0)
                challenge = i;
        }
        shortens_loops_ = shortens_loops_ && reference_ == each->reference;
        reference_ = each->reference;
        opened_ = each->level;
        if (shortens_loops_ && opened_->challenges.empty()) return start_shortened(*opened_, key);
        return start_attempt(each->level, challenge.value_or(0), key);
    }
}

void Shell::open_challenge(std::size_t challenge) {
    start_attempt(attempt_->level(), challenge, attempt_->key());
}

void Shell::open_sandbox() {
    reference_.clear();
    presenting = false;
    start_attempt(std::make_shared<const level::Level>(game::sandbox_level()), 0,
                  {"sandbox", "sandbox"});
    attempt_->set_editing(true);
}

void Shell::present(bool on) {
    if (presenting && !on && screen_->play()->run().schedule() != attempt_->play().run().schedule())
        notify("The projector plays a copy, so its steps are gone. The board is as you left it.");
    presenting = on;
    overlay_.reset();
    if (on && attempt_->editing()) attempt_->set_editing(false);
    screen_ = on ? make_presenter_view(*attempt_, wake) : make_level_view(*attempt_);
}

void Shell::show_overlay(std::unique_ptr<View> overlay) {
    if (lab_) lab_->stop();
    overlay_ = std::move(overlay);
}

void Shell::report(const io::Diagnostic& diagnostic) {
    notify(diagnostic_markdown(diagnostic), true);
}

void Shell::zoom_by(int steps) {
    settings.zoom = steps == 0 ? 100
                               : std::clamp(settings.zoom + 10 * steps, game::Settings::kLeastZoom,
                                            game::Settings::kMostZoom);
    settings.save(data_folder);
}

void Shell::toggle_theme() {
    settings.light_theme = !settings.light_theme;
    settings.save(data_folder);
}

void Shell::toggle_motion() {
    settings.has_motion = !settings.has_motion;
    settings.save(data_folder);
}

void Shell::follow_reload() {
    if (screen_->awaits_mended_file() && pack().entries().front()->level)
        return open_level(pack().entries().front()->reference);
    const level::PackEntry* now = entry();
    if (now == nullptr || now->level == opened_) return;
    // An author who is mending the prose keeps the run.
    const vm::Machine old = attempt_->play().machine();
    const bool same_setup = now->level->environment.defines == opened_->environment.defines &&
                            now->level->environment.arguments == opened_->environment.arguments;
    vm::Schedule schedule = attempt_->play().run().schedule();
    open_level(reference_,
               attempt_->index() < now->level->challenges.size() ? attempt_->index() : 0);
    const vm::Machine& fresh = attempt_->play().machine();
    if (!same_setup || fresh.options() != old.options() ||
        fresh.program().source.text() != old.program().source.text())
        schedule.clear();
    attempt_->play().queue_up(schedule);
    if (!presenting) attempt_->play().go_to(schedule.size());
    notify("Reloaded " + game::code_span(now->reference) + ".");
}

void Shell::update(Ui& ui) {
    if (watched_pack_->update()) follow_reload();
    if (attempt_) attempt_->update();
    if (lab_) lab_->update();
    screen_->update(ui, *this);
    for (std::string& text : data_folder.take_notices()) notify(std::move(text), true);
}

}  // namespace interleave::ui
