#include "game/saving/record_json.hpp"

#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

namespace interleave::game {

using io::Json;
using io::JsonOut;

LevelKey read_key(const Json& root) {
    return {root.require("pack").as_string(), root.require("level").as_string()};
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

JsonOut record_json(const LevelKey& key, const LevelRecord& record) {
    JsonOut challenges = JsonOut::object();
    for (const auto& [name, challenge] : record) {
        if (challenge.is_blank()) continue;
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
    return root;
}

}  // namespace interleave::game
