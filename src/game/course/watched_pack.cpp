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

}  // namespace

LevelKey key_of(const level::Pack& pack, const level::PackEntry& entry) {
    if (entry.file.empty()) return {"campaign", entry.level->id};
    return {pack.is_single_level ? "files" : "pack-" + pack.id, entry.level->id};
}

WatchedPack::WatchedPack(const fs::path& path, Waker wake)
    : pack_(path.empty() ? level::campaign() : level::load_pack(path)), wake_(std::move(wake)) {
    watch();
}

void WatchedPack::watch() {
    std::error_code ignored;
    if (pack_.path.empty() || (pack_.is_single_level && pack_.entries().front()->file.empty()))
        return;
    std::set<fs::path> paths{pack_.path};
    if (fs::is_directory(pack_.path, ignored)) paths.insert(pack_.path / level::kPackFileName);
    for (const level::PackEntry* entry : pack_.entries()) {
        if (entry->file.empty() || pack_.is_single_level) continue;
        paths.insert({entry->file, entry->file.parent_path()});
    }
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
        level::Pack fresh = level::load_pack(pack_.path);
        std::map<std::string, std::shared_ptr<const level::Level>> old;
        for (const level::PackEntry* entry : pack_.entries()) old[entry->reference] = entry->level;
        for (level::Chapter& chapter : fresh.chapters) {
            for (level::PackEntry& entry : chapter.entries) {
                const auto& before = old[entry.reference];
                if (before && (!entry.level || entry.level->file_text == before->file_text))
                    entry.level = before;
            }
        }
        const auto files_of = [](const level::Pack& pack) {
            std::vector<fs::path> files;
            for (const level::PackEntry* entry : pack.entries()) files.push_back(entry->file);
            return files;
        };
        const bool has_other_files = files_of(fresh) != files_of(pack_);
        pack_ = std::move(fresh);
        error_.reset();
        if (has_other_files) watch();
    } catch (const io::InputError& error) {
        error_ = error.diagnostic();
    }
    return true;
}

}  // namespace interleave::game
