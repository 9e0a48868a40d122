#include "game/course/watched_pack.hpp"

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <stop_token>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "io/text_file.hpp"
#include "sync/gates.hpp"

namespace interleave::game {
namespace {

namespace fs = std::filesystem;

using Stamps = std::vector<std::pair<fs::file_time_type, std::uintmax_t>>;

/// By path, not by open file, so that an editor that saves by renaming is seen too.
Stamps stamps_of(const std::set<fs::path>& paths) {
    Stamps stamps;
    std::error_code ignored;
    for (const fs::path& path : paths)
        stamps.emplace_back(fs::last_write_time(path, ignored), fs::file_size(path, ignored));
    return stamps;
}

bool is_unchanged(const level::Level& a, const level::Level& b) {
    return a.file_text == b.file_text && a.code == b.code &&
           a.environment.defines == b.environment.defines &&
           a.environment.arguments == b.environment.arguments &&
           (!a.included || !b.included || a.included->files() == b.included->files());
}

level::Pack load(const fs::path& path, const level::ProgramSetup& setup) {
    try {
        return level::load_pack(path, setup);
    } catch (const io::InputError& error) {
        if (!is_c_source(path)) throw;
        const std::string name = io::to_utf8(path.filename());
        return {{},   name, {}, {{"Levels", {}, {{name, nullptr, error.diagnostic(), path}}}},
                path, true};
    }
}

/// Code that does not compile cannot say which headers it uses, so all beside it are watched.
void add_suspects(const io::Diagnostic& error, const fs::path& file, std::set<fs::path>& paths) {
    constexpr std::size_t kMostPaths = 200;
    const fs::path folder = file.has_parent_path() ? file.parent_path() : ".";
    paths.insert({io::path_from(error.file), folder});
    std::error_code failure;
    for (fs::directory_iterator item(folder, failure), end;
         !failure && item != end && paths.size() < kMostPaths; item.increment(failure)) {
        if (item->path().extension() == ".h") paths.insert(item->path());
    }
}

}  // namespace

bool is_c_source(const fs::path& path) {
    std::error_code ignored;
    return path.extension() == ".c" && fs::is_regular_file(path, ignored);
}

LevelKey key_of(const level::Pack& pack, const level::PackEntry& entry) {
    if (entry.file.empty()) return {"campaign", entry.level->id};
    return {pack.is_single_level ? "files" : "pack-" + pack.id, entry.level->id};
}

WatchedPack::WatchedPack(const fs::path& path, level::ProgramSetup setup, Waker wake)
    : setup_(std::move(setup)),
      pack_(path.empty() ? level::campaign() : load(path, setup_)),
      wake_(std::move(wake)) {
    watch();
}

void WatchedPack::set_up(level::ProgramSetup setup) {
    setup_ = std::move(setup);
    changed_ = !pack_.path.empty();
}

std::set<fs::path> WatchedPack::files_to_watch() const {
    std::error_code ignored;
    // A page has only copies, which never change.
    if (sync::os::kIsInBrowser || pack_.path.empty() ||
        (pack_.is_single_level && pack_.entries().front()->file.empty()))
        return {};
    std::set<fs::path> paths{pack_.path};
    if (fs::is_directory(pack_.path, ignored)) paths.insert(pack_.path / level::kPackFileName);
    if (error_) paths.insert(io::path_from(error_->file));
    for (const level::PackEntry* entry : pack_.entries()) {
        if (entry->file.empty()) continue;
        if (!pack_.is_single_level) paths.insert({entry->file, entry->file.parent_path()});
        if (entry->error) add_suspects(*entry->error, entry->file, paths);
        if (!entry->level) continue;
        for (fs::path& other : entry->level->other_files()) paths.insert(std::move(other));
    }
    return paths;
}

void WatchedPack::watch() {
    const std::set<fs::path> paths = files_to_watch();
    if (std::exchange(watched_, paths) == paths) return;
    // Looking less often at a large pack keeps an idle game idle.
    const std::chrono::milliseconds interval(std::max<std::size_t>(200, paths.size()));
    watcher_ = std::jthread(
        [this, interval, seen = stamps_of(paths), paths](const std::stop_token& stop) mutable {
            sync::Event never;
            while (!never.wait({interval, stop}) && !stop.stop_requested()) {
                if (Stamps now = stamps_of(paths); now != seen) {
                    seen = std::move(now);
                    changed_ = true;
                    wake_();
                }
            }
        });
}

bool WatchedPack::update() {
    if (!changed_.exchange(false)) return false;
    try {
        level::Pack fresh = load(pack_.path, setup_);
        std::map<std::string, std::shared_ptr<const level::Level>> old;
        for (const level::PackEntry* entry : pack_.entries()) old[entry->reference] = entry->level;
        for (level::Chapter& chapter : fresh.chapters) {
            for (level::PackEntry& entry : chapter.entries) {
                const auto& before = old[entry.reference];
                if (before &&
                    (!entry.level || entry.level == before || is_unchanged(*entry.level, *before)))
                    entry.level = before;
            }
        }
        pack_ = std::move(fresh);
        error_.reset();
    } catch (const io::InputError& error) {
        error_ = error.diagnostic();
    }
    watch();
    return true;
}

}  // namespace interleave::game
