#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "io/text_file.hpp"
#include "lang/text/suggest.hpp"
#include "level/pack_reader.hpp"

namespace interleave {

/// Generated from levels/: each file's path in that folder, and its bytes.
std::vector<std::pair<std::string_view, std::string_view>> embedded_levels();

namespace level {
namespace {

/// A built-in level's file is named after its id.
std::string_view id_of(std::string_view path) {
    const std::size_t slash = path.find('/');
    return slash == std::string_view::npos ? ""
                                           : path.substr(slash + 1, path.rfind('.') - slash - 1);
}

Pack load_campaign() {
    Pack pack;
    for (const auto& [path, bytes] : embedded_levels()) {
        if (path != kPackFileName) continue;
        read_pack(
            io::decode_text(std::string(path), bytes),
            [](const io::Json& reference, PackEntry& entry) {
                entry.level = builtin_level(id_of(reference.text));
                if (!entry.level) reference.fail("this level is not built in");
                entry.reference = std::string(kBuiltinPrefix) + entry.level->id;
            },
            pack);
    }
    return pack;
}

}  // namespace

const Pack& campaign() {
    static const Pack pack = load_campaign();
    return pack;
}

std::shared_ptr<const Level> builtin_level(std::string_view id) {
    for (const auto& [path, bytes] : embedded_levels()) {
        if (!id.empty() && id_of(path) == id)
            return std::make_shared<Level>(parse_level(io::decode_text(std::string(path), bytes)));
    }
    return nullptr;
}

std::vector<std::string_view> builtin_level_ids() {
    std::vector<std::string_view> ids;
    for (const auto& [path, bytes] : embedded_levels()) {
        if (!id_of(path).empty()) ids.push_back(id_of(path));
    }
    return ids;
}

Level load_level_or_builtin(std::string_view argument, const ProgramSetup& setup) {
    std::error_code ignored;
    if (std::filesystem::exists(io::path_from(argument), ignored))
        return load_level(io::path_from(argument), setup);
    const std::string_view id =
        argument.starts_with(kBuiltinPrefix) ? argument.substr(kBuiltinPrefix.size()) : argument;
    if (const auto level = builtin_level(id)) {
        if (setup == ProgramSetup{}) return *level;
        return parse_level({level->origin, lang::Source(level->file_text)}, setup);
    }
    throw io::InputError(std::string(argument), "there is no such file or built-in level",
                         lang::did_you_mean(id, builtin_level_ids()));
}

}  // namespace level
}  // namespace interleave
