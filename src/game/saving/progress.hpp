#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "game/course/win_evidence.hpp"
#include "game/saving/data_folder.hpp"

namespace interleave::game {

constexpr int kProgressFormat = 1;
constexpr int kMostStars = 3;

/// Where a level's progress is filed.
struct LevelKey {
    std::string pack;
    std::string level;

    auto operator<=>(const LevelKey&) const = default;
};

struct ChallengeRecord {
    /// 0 until it has been won.
    int stars = 0;
    std::optional<int> switches;
    std::optional<int> par;
    /// Wrong claims on the way to the first win. Kept, so that leaving the level does not undo
    /// them.
    int mistakes = 0;
    WinEvidence evidence;
    /// What was last in the editor.
    std::string draft;

    [[nodiscard]] bool is_blank() const { return stars == 0 && mistakes == 0 && draft.empty(); }
};

/// By challenge_key.
using LevelRecord = std::map<std::string, ChallengeRecord>;

/// What the player has done, one file per level. Each change is merged with what is on disk, so
/// two copies of the game lose nothing of each other's.
class Progress {
public:
    explicit Progress(DataFolder& data_folder) : data_folder_(data_folder) {}

    [[nodiscard]] const ChallengeRecord& record(const LevelKey& key, const std::string& challenge);
    /// The fewest stars among its challenges.
    [[nodiscard]] int stars(const LevelKey& key, const level::Level& level);
    /// How many of its challenges may be listed: a repair after an open verdict would give it away.
    [[nodiscard]] std::size_t challenges_shown(const LevelKey& key, const level::Level& level);

    /// Stars never go down. The better evidence is kept, or the newer if the level has changed.
    void add_result(const LevelKey& key, const std::string& challenge,
                    const ChallengeRecord& result);
    /// `replaced` is the draft that the editor began from, if a refresh may have come since.
    void save_draft(const LevelKey& key, const std::string& challenge, const std::string& text,
                    const std::optional<std::string>& replaced = {});
    /// Of every pack, with what could not be saved.
    [[nodiscard]] std::map<LevelKey, LevelRecord> all_records();
    /// Progress made elsewhere. Stars never go down; a draft that it replaces is kept aside. A win
    /// on another version of the level replaces ours only if its fingerprint is `current`.
    void add_record(const LevelKey& key, const LevelRecord& record,
                    const std::set<std::string>& current);
    /// Tries again to write whatever could not be.
    void save_pending();
    [[nodiscard]] bool has_unsaved() const;
    /// Does that, and forgets what it has read, to see what another copy of the game has saved.
    void refresh();

private:
    struct Entry {
        LevelRecord record;
        /// For each draft edited here and not yet saved: the text that it replaced.
        std::map<std::string, std::string> replaced_drafts;
        bool unsaved = false;
    };

    Entry& entry(const LevelKey& key);
    void save(const LevelKey& key, Entry& entry);

    DataFolder& data_folder_;
    std::map<LevelKey, Entry> levels_;
};

}  // namespace interleave::game
