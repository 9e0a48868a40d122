#include "game/course/hand_in.hpp"

#include <utility>

#include "game/course/watched_pack.hpp"

namespace interleave::game {

HandIn make_hand_in(const level::Pack& pack, Progress& progress, const std::string& name) {
    using io::JsonOut;
    HandIn hand_in;
    JsonOut levels = JsonOut::object();
    for (const level::PackEntry* entry : pack.entries()) {
        if (!entry->level) continue;
        JsonOut challenges = JsonOut::object();
        const std::size_t won_before = hand_in.challenges_won;
        for (std::size_t i = 0; i < entry->level->challenges.size(); ++i) {
            const std::string key = challenge_key(*entry->level, i);
            const ChallengeRecord& record = progress.record(key_of(pack, *entry), key);
            if (record.stars == 0) continue;
            ++hand_in.challenges_won;
            if (record.evidence.fingerprint != fingerprint_of(*entry->level, i))
                ++hand_in.out_of_date;
            JsonOut evidence = JsonOut::object();
            record.evidence.write(evidence);
            challenges.set(key, std::move(evidence));
        }
        if (hand_in.challenges_won > won_before)
            levels.set(entry->level->id, std::move(challenges));
    }
    JsonOut root = JsonOut::object();
    root.set("format", kHandInFormat)
        .set("name", name)
        .set("pack", pack.id)
        .set("levels", std::move(levels));
    hand_in.text = root.compact() + "\n";
    return hand_in;
}

}  // namespace interleave::game
