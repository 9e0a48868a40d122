#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "game/course/watched_pack.hpp"
#include "game/play/attempt.hpp"
#include "game/play/real_thread_lab.hpp"
#include "game/saving/settings.hpp"
#include "sync/os.hpp"
#include "ui/kit/ui.hpp"
#include "ui/page.hpp"

namespace interleave::ui {

class Shell;

/// A screen, or something laid over one.
class View {
public:
    virtual ~View() = default;
    /// For tests to tell what is showing.
    [[nodiscard]] virtual std::string_view name() const = 0;
    virtual void draw(Ui& ui, Shell& shell) = 0;
    /// It gives way to the level, once the file has been mended.
    [[nodiscard]] virtual bool awaits_mended_file() const { return false; }
    /// Between passes, when it is safe to change the game.
    virtual void update(Ui& /*ui*/, Shell& /*shell*/) {}
    /// The run that is showing, if any.
    [[nodiscard]] virtual game::PlayerRun* play() { return nullptr; }
};

/// Something to tell the player, over whatever is showing. Markdown.
struct Notice {
    std::string text;
    /// A problem stays until it is dismissed.
    bool is_problem = false;
    std::optional<double> expires{};
};

/// What is open, and the commands that change that. Call them through Ui::later.
class Shell {
public:
    /// Opens `path`, as open_path does.
    Shell(std::unique_ptr<game::Store> store, const std::filesystem::path& path,
          level::ProgramSetup setup, game::Waker waker);

    /// Null on the desktop.
    Page* page = nullptr;
    game::Waker wake;
    game::DataFolder data_folder;
    game::Progress progress{data_folder};
    game::Settings settings;
    std::vector<Notice> notices;

    // Wishes for the window.
    bool quitting = false;
    /// The one to fill while presenting, counted from 0; it wraps round.
    std::size_t monitor = 0;
    bool presenting = false;

    [[nodiscard]] const level::Pack& pack() const { return watched_pack_->pack(); }
    /// The open level's place in the pack. Null on the map and in the sandbox.
    [[nodiscard]] const level::PackEntry* entry() const;
    /// What is wrong with the open level's file, or the pack's, as it is now on disk.
    [[nodiscard]] const io::Diagnostic* file_error() const;
    /// The next playable level after or before the open one; null if there is none.
    [[nodiscard]] const level::PackEntry* neighbour(bool next) const;
    /// The next level on the core path after the open one; null if there is none.
    [[nodiscard]] const level::PackEntry* next_on_core_path() const;
    /// "3.5"; empty outside a pack.
    [[nodiscard]] std::string level_number() const;
    /// The open level's chapter, if all of that is won; else null.
    [[nodiscard]] const level::Chapter* finished_chapter();
    /// Null on the map.
    [[nodiscard]] game::Attempt* attempt() { return attempt_.get(); }
    /// The experiments on the code being played, or edited.
    [[nodiscard]] game::RealThreadLab& lab();
    /// Markdown; empty if there are threads.
    [[nodiscard]] std::string why_no_threads() const {
        return sync::os::kIsInBrowser ? page->why_no_threads() : "";
    }
    [[nodiscard]] View& screen() { return *screen_; }
    [[nodiscard]] View* overlay() { return overlay_.get(); }

    /// A level, a program or a pack; an empty path is the campaign. Throws io::InputError.
    void open_path(const std::filesystem::path& path, level::ProgramSetup setup = {});
    [[nodiscard]] const level::ProgramSetup& setup() const { return watched_pack_->setup(); }
    /// Loads the open program again, with other arguments and -D values.
    void set_up(level::ProgramSetup setup);
    /// Plays the open sandbox with its long loops cut to two rounds, across reloads; or as it is.
    void shorten_loops(bool on);
    /// What that has changed; see game::ShortenedLevel.
    [[nodiscard]] const std::vector<std::string>& shortened() const { return shortened_; }
    /// Lays a saved run on the timeline that is showing. Throws io::InputError.
    void load_trace(const std::filesystem::path& path);
    /// Adds to the progress, and shows the map. Throws io::InputError.
    void import_progress(const std::filesystem::path& path);
    /// A saved run or a file of progress, by its name; else as open_path. Throws io::InputError.
    void open_dropped(const std::filesystem::path& path);
    void show_map();
    void show_ending();
    /// The open level ends the pack, or has just left nothing in it to win.
    [[nodiscard]] bool has_reached_the_end();
    /// By default, at its first challenge not yet won.
    void open_level(const std::string& reference,
                    std::optional<std::size_t> challenge = std::nullopt);
    void open_challenge(std::size_t challenge);
    void open_sandbox();
    /// Turns to the projector, or back.
    void present(bool on);
    /// Null closes it.
    void show_overlay(std::unique_ptr<View> overlay);
    void notify(std::string text, bool is_problem = false) {
        notices.push_back({std::move(text), is_problem});
    }
    void report(const io::Diagnostic& diagnostic);
    void zoom_by(int steps);
    void toggle_theme();
    void toggle_motion();

    /// Picks up changed files and the results of background work.
    void update(Ui& ui);

private:
    void start_attempt(std::shared_ptr<const level::Level> level, std::size_t challenge,
                       game::LevelKey key);
    void start_shortened(level::Level level, game::LevelKey key);
    void follow_reload();

    std::unique_ptr<game::WatchedPack> watched_pack_;
    std::string reference_;
    /// As its file has it; the attempt's may have shorter loops.
    std::shared_ptr<const level::Level> opened_;
    bool shortens_loops_ = false;
    bool was_all_won_ = false;
    std::vector<std::string> shortened_;
    std::unique_ptr<game::Attempt> attempt_;
    std::unique_ptr<game::RealThreadLab> lab_;
    std::unique_ptr<View> screen_;
    std::unique_ptr<View> overlay_;
};

/// A diagnostic with its excerpt and caret, as Markdown.
[[nodiscard]] std::string diagnostic_markdown(const io::Diagnostic& diagnostic);

}  // namespace interleave::ui
