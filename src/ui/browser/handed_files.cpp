#include "ui/browser/handed_files.hpp"

#include <algorithm>
#include <string>
#include <system_error>
#include <vector>

#include "io/text_file.hpp"
#include "level/pack.hpp"

namespace interleave::ui {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> items_in(const fs::path& folder) {
    std::error_code ignored;
    return {fs::directory_iterator(folder, ignored), {}};
}

std::vector<fs::path> levels_under(const fs::path& folder) {
    std::vector<fs::path> levels;
    std::error_code ignored;
    for (const fs::path& item : fs::recursive_directory_iterator(folder, ignored)) {
        if (level::is_level_file(item) || item.filename() == level::kPackFileName)
            levels.push_back(item);
    }
    return levels;
}

/// A folder with no levels stands for the one program in it.
fs::path pack_or_program(const fs::path& folder) {
    std::vector<fs::path> items = items_in(folder);
    // Unpacking a zip often puts its folder inside another.
    if (items.size() == 1 && fs::exists(items.front() / level::kPackFileName)) return items.front();
    if (!levels_under(folder).empty()) return folder;
    std::erase_if(items, [](const fs::path& item) { return item.extension() != ".c"; });
    if (items.size() == 1) return items.front();
    if (items.empty()) throw io::InputError("This", "holds no levels, and no .c file");
    throw io::InputError(io::to_utf8(items.front().filename()),
                         "came with other .c files, and a program is one",
                         "choose one .c file, with its headers");
}

fs::path lone_file(const fs::path& file) {
    const std::string name = io::to_utf8(file.filename());
    if (file.extension() == ".zip")
        throw io::InputError(name, "is a zip", "unpack it, and open the folder");
    if (name != level::kPackFileName) return file;
    const level::Pack pack = level::load_pack(file);
    if (std::ranges::all_of(pack.entries(),
                            [](const level::PackEntry* entry) { return entry->file.empty(); }))
        return file;
    throw io::InputError(name, "came without its levels, and a page can read only what it is given",
                         "choose the pack's folder, or all its files at once");
}

}  // namespace

fs::path what_to_open(const fs::path& folder) {
    const std::vector<fs::path> items = items_in(folder);
    if (items.size() == 1)
        return fs::is_directory(items.front()) ? pack_or_program(items.front())
                                               : lone_file(items.front());
    const std::vector<fs::path> levels = levels_under(folder);
    return levels.size() == 1 ? levels.front() : pack_or_program(folder);
}

}  // namespace interleave::ui
