#include "level/pack.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <system_error>
#include <utility>

#include "io/text_file.hpp"
#include "lang/text/suggest.hpp"
#include "level/pack_reader.hpp"

namespace interleave::level {
namespace {

namespace fs = std::filesystem;

void load_file_entry(const fs::path& folder, PackEntry& entry) {
    entry.file = folder / io::path_from(entry.reference);
    entry.level = std::make_shared<Level>(parse_level(read_inside(entry.file, folder), {}, folder));
}

template <typename Load>
void keep_error(PackEntry& entry, const Load& load) {
    try {
        load();
    } catch (const io::InputError& error) {
        entry.error = error.diagnostic();
    }
}

void load_reference(const fs::path& folder, const io::Json& reference, PackEntry& entry) {
    if (reference.text.starts_with(kBuiltinPrefix)) {
        const std::string id = reference.text.substr(kBuiltinPrefix.size());
        entry.level = builtin_level(id);
        if (!entry.level)
            reference.fail(fmt::format("there is no built-in level \"{}\"", id),
                           lang::did_you_mean(id, builtin_level_ids()));
        return;
    }
    // Packs written on Windows should open elsewhere.
    std::replace(entry.reference.begin(), entry.reference.end(), '\\', '/');
    const fs::path relative = io::path_from(entry.reference).lexically_normal();
    if (relative.empty() || relative.has_root_path() || *relative.begin() == "..") {
        reference.fail("a pack reads no file outside its folder",
                       "copy the level into the folder, and name it from there");
    }
    std::error_code ignored;
    if (!fs::exists(folder / relative, ignored) && builtin_level(reference.text)) {
        reference.fail("there is no such file in the pack",
                       fmt::format("did you mean \"{}{}\"?", kBuiltinPrefix, reference.text));
    }
    load_file_entry(folder, entry);
}

/// `path` is a folder, or its pack.json.
fs::path folder_of(const fs::path& path) {
    std::error_code ignored;
    if (fs::is_directory(path, ignored)) return path;
    return path.has_parent_path() ? path.parent_path() : ".";
}

/// The code, solutions and headers of the pack's levels.
std::set<fs::path> parts_of_levels(const Pack& pack) {
    std::set<fs::path> parts;
    for (const PackEntry* entry : pack.entries()) {
        for (const fs::path& part :
             entry->level ? entry->level->other_files() : std::vector<fs::path>())
            parts.insert(part.lexically_normal());
    }
    return parts;
}

/// Their names from the folder, by subfolder.
std::map<fs::path, std::vector<std::string>> level_files_in(const fs::path& folder) {
    constexpr std::size_t kMostFilesLookedAt = 100'000;
    std::map<fs::path, std::vector<std::string>> by_chapter;
    std::size_t seen = 0;
    std::size_t levels = 0;
    std::error_code error;
    for (fs::recursive_directory_iterator
             walk(folder, fs::directory_options::skip_permission_denied, error),
         end;
         !error && walk != end; walk.increment(error)) {
        const bool hidden = io::to_utf8(walk->path().filename()).starts_with('.');
        if (hidden) walk.disable_recursion_pending();
        if (!hidden && is_level_file(walk->path())) {
            const fs::path relative = walk->path().lexically_relative(folder);
            by_chapter[relative.parent_path()].push_back(io::to_utf8(relative.generic_u8string()));
            ++levels;
        }
        if (++seen > kMostFilesLookedAt || levels > kMaxPackLevels) {
            throw io::InputError(io::to_utf8(folder),
                                 "this folder holds too many files to be a pack",
                                 "choose the folder with the levels");
        }
    }
    if (error)
        throw io::InputError(io::to_utf8(folder), "cannot read the folder: " + error.message());
    return by_chapter;
}

/// Without a pack.json: every level in the folder by name, and a chapter for each subfolder.
void scan_folder(const fs::path& folder, Pack& pack) {
    std::map<fs::path, std::vector<std::string>> by_chapter = level_files_in(folder);
    if (by_chapter.empty())
        throw io::InputError(io::to_utf8(folder), "this folder holds no levels",
                             "add a .json or .ilv file");
    for (auto& [subfolder, names] : by_chapter) {
        Chapter& chapter = pack.chapters.emplace_back();
        chapter.title = subfolder.empty() ? "Levels" : io::to_utf8(subfolder);
        std::sort(names.begin(), names.end());
        for (const std::string& name : names) {
            PackEntry& entry = chapter.entries.emplace_back();
            entry.reference = name;
            keep_error(entry, [&] { load_file_entry(folder, entry); });
        }
    }
    const std::set<fs::path> parts = parts_of_levels(pack);
    for (Chapter& chapter : pack.chapters)
        std::erase_if(chapter.entries, [&](const PackEntry& entry) {
            return parts.contains(entry.file.lexically_normal());
        });
    std::erase_if(pack.chapters, [](const Chapter& chapter) { return chapter.entries.empty(); });
}

void mark_side_rooms(const io::Json& core, Pack& pack) {
    std::vector<std::string_view> ids;
    for (const PackEntry* entry : pack.entries()) {
        if (entry->level) ids.push_back(entry->level->id);
    }
    // A level that does not load has no id, and must not take the pack with it.
    const bool knows_all = ids.size() == pack.entries().size();
    std::set<std::string> listed;
    for (const io::Json& id : core.as_array())
        listed.emplace(knows_all ? ids[id.as_name(ids)] : id.as_string());
    if (listed.empty())
        core.fail("the core path is empty", "list the ids of its levels, or leave \"core\" out");
    for (Chapter& chapter : pack.chapters) {
        for (PackEntry& entry : chapter.entries)
            entry.is_side_room = entry.level && !listed.contains(entry.level->id);
    }
}

/// Progress and hand-ins go by id, so two levels cannot share one.
void reject_repeated_ids(Pack& pack) {
    std::map<std::string, std::string> first_with;
    for (Chapter& chapter : pack.chapters) {
        for (PackEntry& entry : chapter.entries) {
            if (!entry.level) continue;
            const auto [first, is_new] = first_with.emplace(entry.level->id, entry.reference);
            if (is_new) continue;
            entry.error = io::InputError(entry.level->origin,
                                         fmt::format("the id \"{}\" is already used by {}",
                                                     first->first, first->second),
                                         "give each level its own id")
                              .diagnostic();
            entry.level.reset();
        }
    }
}

}  // namespace

void read_pack(const io::TextFile& file, const EntryLoader& load, Pack& pack) {
    std::size_t count = 0;
    const auto read_levels = [&](const io::Json& levels, Chapter& chapter) {
        for (const io::Json& reference : levels.as_array()) {
            if (++count > kMaxPackLevels)
                reference.fail(fmt::format("a pack holds at most {} levels", kMaxPackLevels),
                               "split it");
            PackEntry& entry = chapter.entries.emplace_back();
            entry.reference = reference.as_string();
            keep_error(entry, [&] { load(reference, entry); });
        }
    };
    io::read_json(file, [&](const io::Json& root) {
        io::check_format(root, kPackFormat);
        root.allow_keys({"$schema", "format", "id", "title", "summary", "ending", "core", "levels",
                         "chapters"});
        if (const io::Json* id = root.find("id")) pack.id = id->as_string();
        if (const io::Json* title = root.find("title")) pack.title = title->as_string();
        pack.summary = root.text_at("summary");
        pack.ending = root.text_at("ending");
        if (const io::Json* levels = root.find("levels"))
            read_levels(*levels, pack.chapters.emplace_back(Chapter{"Levels", {}, {}}));
        if (const io::Json* chapters = root.find("chapters")) {
            for (const io::Json& json : chapters->as_array()) {
                json.allow_keys({"title", "summary", "levels"});
                read_levels(json.require("levels"),
                            pack.chapters.emplace_back(Chapter{
                                json.require("title").as_string(), json.text_at("summary"), {}}));
            }
        }
        if (count == 0) root.fail("the pack lists no levels", R"(add "levels": ["first.json"])");
        if (const io::Json* core = root.find("core")) mark_side_rooms(*core, pack);
    });
    std::erase_if(pack.chapters, [](const Chapter& chapter) { return chapter.entries.empty(); });
}

Pack load_pack(const fs::path& path, const ProgramSetup& setup) {
    std::error_code ignored;
    Pack pack;
    pack.path = path;
    const bool is_folder = fs::is_directory(path, ignored);
    if (!is_folder && path.filename() != kPackFileName) {
        auto level = std::make_shared<const Level>(load_level_or_builtin(io::to_utf8(path), setup));
        pack.is_single_level = true;
        pack.title = level->title;
        const bool is_builtin = !fs::exists(path, ignored);
        PackEntry entry{
            is_builtin ? std::string(kBuiltinPrefix) + level->id : io::to_utf8(path.filename()),
            std::move(level),
            {},
            is_builtin ? fs::path() : path};
        pack.chapters.push_back({"Levels", {}, {std::move(entry)}});
        return pack;
    }
    const fs::path folder = folder_of(path);
    pack.id = pack.title =
        io::to_utf8(fs::weakly_canonical(folder / "x", ignored).parent_path().filename());
    if (!is_folder || fs::exists(folder / kPackFileName, ignored)) {
        read_pack(
            read_inside(folder / kPackFileName, folder),
            [&](const io::Json& reference, PackEntry& entry) {
                load_reference(folder, reference, entry);
            },
            pack);
    } else {
        scan_folder(folder, pack);
    }
    reject_repeated_ids(pack);
    return pack;
}

std::vector<std::string> unlisted_levels(const Pack& pack) {
    if (pack.path.empty() || pack.is_single_level) return {};
    const fs::path folder = folder_of(pack.path);
    std::set<fs::path> used = parts_of_levels(pack);
    for (const PackEntry* entry : pack.entries()) used.insert(entry->file.lexically_normal());
    std::vector<std::string> unlisted;
    try {
        for (const auto& [subfolder, names] : level_files_in(folder)) {
            std::ranges::copy_if(names, std::back_inserter(unlisted), [&](const std::string& name) {
                return !used.contains((folder / io::path_from(name)).lexically_normal());
            });
        }
    } catch (const io::InputError&) {
        // A pack.json may stand in a folder that is too large to look through.
        return {};
    }
    std::ranges::sort(unlisted);
    return unlisted;
}

std::vector<const PackEntry*> Pack::entries() const {
    std::vector<const PackEntry*> all;
    for (const Chapter& chapter : chapters) {
        for (const PackEntry& entry : chapter.entries) all.push_back(&entry);
    }
    return all;
}

std::shared_ptr<const Level> Pack::find(std::string_view level_id) const {
    for (const PackEntry* entry : entries()) {
        if (entry->level && entry->level->id == level_id) return entry->level;
    }
    return nullptr;
}

bool is_level_file(const fs::path& path) {
    const std::string name = io::to_utf8(path.filename());
    return (name.ends_with(".json") || name.ends_with(".ilv")) && !name.ends_with(".schema.json") &&
           !name.ends_with(".trace.json") && !name.ends_with(".handin.json") &&
           name != kPackFileName;
}

}  // namespace interleave::level
