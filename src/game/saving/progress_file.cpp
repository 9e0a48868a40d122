#include "game/saving/progress_file.hpp"

#include <set>
#include <utility>
#include <vector>

#include "game/saving/record_json.hpp"

namespace interleave::game {
namespace {

std::set<std::string> current_fingerprints(const level::Pack& open) {
    std::set<std::string> fingerprints;
    for (const level::Pack* pack : std::set{&open, &level::campaign()}) {
        for (const level::PackEntry* entry : pack->entries()) {
            for (std::size_t i = 0; entry->level && i < entry->level->challenges.size(); ++i)
                fingerprints.insert(fingerprint_of(*entry->level, i));
        }
    }
    return fingerprints;
}

}  // namespace

std::string export_progress(Progress& progress) {
    io::JsonOut levels = io::JsonOut::array();
    for (const auto& [key, record] : progress.all_records()) levels.add(record_json(key, record));
    io::JsonOut root = io::JsonOut::object();
    return root.set("format", kProgressFormat).set("progress", std::move(levels)).compact() + "\n";
}

Imported import_progress(Progress& progress, const io::TextFile& file, const level::Pack& open) {
    std::vector<std::pair<LevelKey, LevelRecord>> records;
    io::read_json(file, [&](const io::Json& root) {
        if (root.kind != io::Json::Kind::Object || root.find("progress") == nullptr)
            root.fail("this is not a file of progress",
                      "make one with \"Export my progress\" in the menu; a hand-in is for grading");
        io::check_format(root, kProgressFormat);
        for (const io::Json& json : root.require("progress").as_array())
            records.emplace_back(read_key(json), read_record(json));
    });
    const std::set<std::string> current = current_fingerprints(open);
    Imported imported{records.size(), 0};
    for (const auto& [key, record] : records) {
        progress.add_record(key, record, current);
        for (const auto& [name, challenge] : record)
            imported.challenges_won += challenge.stars > 0 ? 1 : 0;
    }
    return imported;
}

}  // namespace interleave::game
