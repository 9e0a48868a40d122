#pragma once

#include <atomic>
#include <filesystem>
#include <optional>
#include <set>
#include <thread>

#include "game/play/job.hpp"
#include "game/saving/progress.hpp"
#include "level/pack.hpp"

namespace interleave::game {

/// A built-in level has one record, whichever pack it is played in.
[[nodiscard]] LevelKey key_of(const level::Pack& pack, const level::PackEntry& entry);

[[nodiscard]] bool is_c_source(const std::filesystem::path& path);

/// The pack that is open, kept in step with its files.
class WatchedPack {
public:
    /// An empty path opens the campaign. Throws io::InputError; but a C file that does not compile
    /// is opened as an entry with only an error, to be mended while it is watched.
    WatchedPack(const std::filesystem::path& path, level::ProgramSetup setup, Waker wake);

    [[nodiscard]] const level::ProgramSetup& setup() const { return setup_; }
    /// It takes effect at the next update.
    void set_up(level::ProgramSetup setup);
    [[nodiscard]] const level::Pack& pack() const { return pack_; }
    /// What is wrong with the pack itself on disk; `pack()` is then the last good version. Likewise
    /// an entry may have both a level and an error.
    [[nodiscard]] const std::optional<io::Diagnostic>& error() const { return error_; }
    /// Reloads if a file has changed, and says whether it did. Unchanged levels keep their
    /// pointers.
    bool update();

private:
    [[nodiscard]] std::set<std::filesystem::path> files_to_watch() const;
    void watch();

    level::ProgramSetup setup_;
    level::Pack pack_;
    std::optional<io::Diagnostic> error_;
    Waker wake_;
    std::set<std::filesystem::path> watched_;
    std::atomic<bool> changed_{false};
    std::jthread watcher_;
};

}  // namespace interleave::game
