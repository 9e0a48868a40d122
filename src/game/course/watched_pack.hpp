#pragma once

#include <atomic>
#include <filesystem>
#include <optional>
#include <thread>

#include "game/play/job.hpp"
#include "game/saving/progress.hpp"
#include "level/pack.hpp"

namespace interleave::game {

/// A built-in level has one record, whichever pack it is played in.
[[nodiscard]] LevelKey key_of(const level::Pack& pack, const level::PackEntry& entry);

/// The pack that is open, kept in step with its files.
class WatchedPack {
public:
    /// An empty path opens the campaign. Throws io::InputError.
    WatchedPack(const std::filesystem::path& path, Waker wake);

    [[nodiscard]] const level::Pack& pack() const { return pack_; }
    /// What is wrong with the pack itself on disk; `pack()` is then the last good version. Likewise
    /// an entry may have both a level and an error.
    [[nodiscard]] const std::optional<io::Diagnostic>& error() const { return error_; }
    /// Reloads if a file has changed, and says whether it did. Unchanged levels keep their
    /// pointers.
    bool update();

private:
    void watch();

    level::Pack pack_;
    std::optional<io::Diagnostic> error_;
    Waker wake_;
    std::atomic<bool> changed_{false};
    std::jthread watcher_;
};

}  // namespace interleave::game
