#include "game/saving/progress.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <string_view>
#include <utility>

namespace interleave::game {
namespace {

using io::Json;
using io::JsonOut;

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
    return std::filesystem::path("progress") / file_name(key.pack) /
           (file_name(key.level) + ".json");
}

LevelRecord read_record(const Json& root) {
    LevelRecord record;
    for (const Json& json : root.require("challenges").as_object()) {
        const auto number = [&](std::string_view key, int most) {
            const Json* member = json.find(key);
            return member != nullptr ? std::optional(static_cast<int>(member->as_integer(0, most)))
                                     : std::nullopt;
        };
        record[json.key] = {number("stars", kMostStars).value_or(0),
                            number("switches", INT32_MAX),
                            number("par", INT32_MAX),
                            number("mistakes", INT32_MAX / 2).value_or(0),
                            WinEvidence::read(json),
                            json.text_at("draft")};
    }
    return record;
}

std::string record_text(const LevelKey& key, const LevelRecord& record) {
    JsonOut challenges = JsonOut::object();
    for (const auto& [name, challenge] : record) {
        if (challenge.stars == 0 && challenge.mistakes == 0 && challenge.draft.empty()) continue;
        JsonOut json = JsonOut::object();
        json.set("stars", challenge.stars).set("mistakes", challenge.mistakes);
        if (challenge.switches) json.set("switches", *challenge.switches);
        if (challenge.par) json.set("par", *challenge.par);
        if (!challenge.draft.empty()) json.set("draft", challenge.draft);
        challenge.evidence.write(json);
        challenges.set(name, std::move(json));
    }
    JsonOut root = JsonOut::object();
    root.set("format", kProgressFormat)
        .set("pack", key.pack)
        .set("level", key.level)
        .set("challenges", std::move(challenges));
    return root.compact() + "\n";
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
                          const std::string& text) {
    Entry& changed = entry(key);
    std::string& draft = changed.record[challenge].draft;
    if (draft == text) return;
    changed.replaced_drafts.try_emplace(challenge, std::exchange(draft, text));
    changed.unsaved = true;
    save_pending();
}

void Progress::save_pending() {
    for (auto& [key, each] : levels_) {
        if (each.unsaved) save(key, each);
    }
}

void Progress::refresh() {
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
                data_folder_.keep_aside(
                    file_of(key).replace_extension(".ilv"), theirs.draft,
                    "Another copy of the game had saved a different draft of this code.");
            }
            theirs.draft = ours.draft;
        }
        return record_text(key, merged);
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
