#include "game/saving/progress.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <string_view>
#include <utility>

#include "game/saving/record_json.hpp"

namespace interleave::game {
namespace {

using io::Json;

constexpr const char* kProgressFolder = "progress";

/// Ids are their authors' text; this makes one safe as a file name on any system, and unique.
std::string file_name(const std::string& id) {
    constexpr std::size_t kLongest = 48;
    std::string name;
    for (const char c : id.substr(0, kLongest))
        name += (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') ? c : '-';
    // Windows keeps short names such as "con" and "com1" for devices.
    const bool is_safe = name == id && id.size() > 4;
    return is_safe ? name : fmt::format("{}_{:08x}", name, XXH32(id.data(), id.size(), 0));
}

std::filesystem::path file_of(const LevelKey& key) {
    return std::filesystem::path(kProgressFolder) / file_name(key.pack) /
           (file_name(key.level) + ".json");
}

void merge(ChallengeRecord& kept, const ChallengeRecord& newer) {
    const bool level_changed = newer.evidence.fingerprint != kept.evidence.fingerprint;
    if (newer.stars > 0 &&
        (kept.stars == 0 || level_changed || newer.switches <= kept.switches || !kept.switches)) {
        kept.evidence = newer.evidence;
        kept.switches = newer.switches;
        if (newer.par || level_changed) kept.par = newer.par;
    }
    kept.stars = std::max(kept.stars, newer.stars);
    kept.mistakes = std::max(kept.mistakes, newer.mistakes);
}

}  // namespace

Progress::Entry& Progress::entry(const LevelKey& key) {
    const auto [found, is_new] = levels_.try_emplace(key);
    Entry& loaded = found->second;
    if (is_new)
        data_folder_.load(file_of(key), kProgressFormat,
                          [&](const Json& root) { loaded.record = read_record(root); });
    return loaded;
}

const ChallengeRecord& Progress::record(const LevelKey& key, const std::string& challenge) {
    return entry(key).record[challenge];
}

int Progress::stars(const LevelKey& key, const level::Level& level) {
    int fewest = level.challenges.empty() ? 0 : kMostStars;
    for (std::size_t i = 0; i < level.challenges.size(); ++i)
        fewest = std::min(fewest, record(key, challenge_key(level, i)).stars);
    return fewest;
}

std::size_t Progress::challenges_shown(const LevelKey& key, const level::Level& level) {
    for (std::size_t i = 0; i < level.challenges.size(); ++i) {
        if (level.challenges[i].type == level::ChallengeType::Judge &&
            record(key, challenge_key(level, i)).stars == 0)
            return i + 1;
    }
    return level.challenges.size();
}

void Progress::add_result(const LevelKey& key, const std::string& challenge,
                          const ChallengeRecord& result) {
    Entry& changed = entry(key);
    merge(changed.record[challenge], result);
    changed.unsaved = true;
    save_pending();
}

void Progress::save_draft(const LevelKey& key, const std::string& challenge,
                          const std::string& text, const std::optional<std::string>& replaced) {
    Entry& changed = entry(key);
    std::string& draft = changed.record[challenge].draft;
    if (draft == text) return;
    changed.replaced_drafts.try_emplace(challenge, replaced.value_or(draft));
    draft = text;
    changed.unsaved = true;
    save_pending();
}

std::map<LevelKey, LevelRecord> Progress::all_records() {
    std::map<LevelKey, LevelRecord> all;
    for (const std::filesystem::path& name : data_folder_.list(kProgressFolder)) {
        if (name.extension() != ".json") continue;
        data_folder_.load(name, kProgressFormat, [&](const Json& root) {
            LevelRecord record = read_record(root);
            all[read_key(root)] = std::move(record);
        });
    }
    for (const auto& [key, each] : levels_) {
        if (!each.unsaved) continue;
        for (const auto& [name, ours] : each.record) {
            ChallengeRecord& kept = all[key][name];
            merge(kept, ours);
            if (each.replaced_drafts.contains(name)) kept.draft = ours.draft;
        }
    }
    return all;
}

void Progress::add_record(const LevelKey& key, const LevelRecord& record,
                          const std::set<std::string>& current) {
    Entry& changed = entry(key);
    for (const auto& [name, theirs] : record) {
        ChallengeRecord& ours = changed.record[name];
        const std::string& version = theirs.evidence.fingerprint;
        if (ours.stars == 0 || ours.evidence.fingerprint == version || current.contains(version))
            merge(ours, theirs);
        ours.stars = std::max(ours.stars, theirs.stars);
        if (theirs.draft.empty() || theirs.draft == ours.draft) continue;
        // As if none had been seen, so that one which is there is kept aside.
        changed.replaced_drafts[name].clear();
        ours.draft = theirs.draft;
    }
    changed.unsaved = true;
    save(key, changed);
}

void Progress::save_pending() {
    for (auto& [key, each] : levels_) {
        if (each.unsaved) save(key, each);
    }
}

bool Progress::has_unsaved() const {
    return std::ranges::any_of(levels_, [](const auto& level) { return level.second.unsaved; });
}

void Progress::refresh() {
    save_pending();
    std::erase_if(levels_, [](const auto& level) { return !level.second.unsaved; });
}

void Progress::save(const LevelKey& key, Entry& entry) {
    LevelRecord merged;
    const auto write = [&] {
        for (const auto& [name, ours] : entry.record) {
            ChallengeRecord& theirs = merged[name];
            merge(theirs, ours);
            const auto replaced = entry.replaced_drafts.find(name);
            if (replaced == entry.replaced_drafts.end()) continue;
            if (!theirs.draft.empty() && theirs.draft != replaced->second &&
                theirs.draft != ours.draft) {
                data_folder_.keep_aside(file_of(key).replace_extension(".ilv"), theirs.draft,
                                        "A different draft of this code had been saved, here or by "
                                        "another copy of the game.");
            }
            theirs.draft = ours.draft;
        }
        return record_json(key, merged).compact() + "\n";
    };
    if (!data_folder_.update(
            file_of(key), kProgressFormat, [&](const Json& root) { merged = read_record(root); },
            write))
        return;
    // Drafts stay as this copy last saw them, so that a change by the other is noticed next time.
    for (const auto& [name, saved] : merged) merge(entry.record[name], saved);
    entry.replaced_drafts.clear();
    entry.unsaved = false;
}

}  // namespace interleave::game
