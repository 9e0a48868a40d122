#include "game/course/authoring.hpp"

#include <map>
#include <stdexcept>
#include <string>
#include <system_error>
#include <utility>

#include "io/json/json_writer.hpp"
#include "io/text_file.hpp"
#include "lang/program/constructs.hpp"
#include "level/level_writer.hpp"

namespace interleave {

/// Generated from assets/authoring.
std::vector<std::pair<std::string_view, std::string_view>> embedded_authoring_files();

namespace game {
namespace {

namespace fs = std::filesystem;
using io::InputError;
using io::JsonOut;
using Files = std::map<fs::path, std::string>;

constexpr const char* kLevelSchema = "level.schema.json";
constexpr const char* kPackSchema = "pack.schema.json";

std::string_view built_in(std::string_view name) {
    for (const auto& [embedded_name, bytes] : embedded_authoring_files()) {
        if (embedded_name == name) return bytes;
    }
    throw std::logic_error("no built-in file named " + std::string(name));
}

/// A starter file with its own id in place of the template's.
std::string starter(std::string_view name, const std::string& id) {
    constexpr std::string_view kPlaceholder = "\"starter\"";
    std::string text(built_in(name));
    return text.replace(text.find(kPlaceholder), kPlaceholder.size(), JsonOut(id).compact());
}

std::vector<fs::path> write_all(const Files& files) {
    std::error_code error;
    for (const auto& [path, text] : files) {
        if (fs::exists(fs::symlink_status(path, error)))
            throw InputError(io::to_utf8(path), "this already exists",
                             "choose another name; nothing was written");
    }
    std::vector<fs::path> written;
    for (const auto& [path, text] : files) {
        // If this fails, so does the write, which says why.
        fs::create_directories(path.parent_path(), error);
        io::write_file(path, text);
        written.push_back(path);
    }
    return written;
}

}  // namespace

level::Level sandbox_level() {
    return level::parse_level(io::decode_text("sandbox.json", built_in("sandbox.json")));
}

std::string schema_text(bool of_pack) {
    std::string text(built_in(of_pack ? kPackSchema : kLevelSchema));
    if (of_pack) return text;
    constexpr std::string_view kPlaceholder =
        R"("$comment": "`interleave new` lists the names here.")";
    return text.replace(text.find(kPlaceholder), kPlaceholder.size(),
                        "\"enum\": " + JsonOut::array_of(lang::construct_names()).compact());
}

std::vector<fs::path> write_starter_level(const fs::path& file) {
    Files files{{file, starter("starter-level.json", io::to_utf8(file.stem()))}};
    std::error_code ignored;
    if (const fs::path schema = file.parent_path() / kLevelSchema; !fs::exists(schema, ignored))
        files[schema] = schema_text(false);
    return write_all(files);
}

std::vector<fs::path> write_starter_pack(const fs::path& folder) {
    const std::string id =
        io::to_utf8((fs::absolute(folder) / "x").lexically_normal().parent_path().filename());
    Files files{{folder / level::kPackFileName, starter("starter-pack.json", id)},
                {folder / "last-ticket.json", starter("starter-level.json", "last-ticket")}};
    std::error_code ignored;
    for (const char* schema : {kLevelSchema, kPackSchema}) {
        if (!fs::exists(folder / schema, ignored))
            files[folder / schema] = schema_text(schema == kPackSchema);
    }
    return write_all(files);
}

std::vector<fs::path> write_student_copy(const level::Pack& pack, const fs::path& folder) {
    Files files;
    JsonOut chapters = JsonOut::array();
    for (const level::Chapter& chapter : pack.chapters) {
        JsonOut references = JsonOut::array();
        for (const level::PackEntry& entry : chapter.entries) {
            if (!entry.level) throw InputError(*entry.error);
            references.add(entry.reference);
            if (entry.file.empty()) continue;
            // Written afresh, so that a solution in a JSON comment goes too.
            level::Level level = *entry.level;
            for (level::Challenge& challenge : level.challenges) {
                challenge.solution.clear();
                challenge.samples.clear();
            }
            files[folder / io::path_from(entry.reference).lexically_normal()] =
                level.file_text == level.code ? level.code : level::level_file_text(level);
            const auto copy_of = [&](const fs::path& file) {
                return (folder / io::path_from(entry.reference).parent_path() /
                        file.lexically_normal().lexically_relative(
                            entry.file.parent_path().lexically_normal()))
                    .lexically_normal();
            };
            if (!level.code_file.empty()) files[copy_of(level.other_files().front())] = level.code;
            for (const auto& [file, text] : level.included->files()) files[copy_of(file)] = text;
        }
        JsonOut json = JsonOut::object();
        chapters.add(std::move(json.set("title", chapter.title)
                                   .set("summary", chapter.summary)
                                   .set("levels", std::move(references))));
    }
    JsonOut root = JsonOut::object();
    root.set("format", level::kPackFormat)
        .set("id", pack.id)
        .set("title", pack.title)
        .set("summary", pack.summary)
        .set("chapters", std::move(chapters));
    files[folder / level::kPackFileName] = root.pretty();
    return write_all(files);
}

}  // namespace game
}  // namespace interleave
