#include "ui/browser/handed_files.hpp"

#include <system_error>
#include <vector>

#include "io/text_file.hpp"
#include "level/pack.hpp"

namespace interleave::ui {

namespace fs = std::filesystem;

fs::path what_to_open(const fs::path& folder) {
    std::error_code ignored;
    const std::vector<fs::path> items(fs::directory_iterator(folder, ignored), {});
    if (items.empty()) throw io::InputError("The folder", "it holds no levels or programs");
    const fs::path& first = items.front();
    if (items.size() == 1) {
        if (first.extension() == ".zip")
            throw io::InputError(io::to_utf8(first.filename()), "this is a zip",
                                 "unpack it, and open the folder");
        return fs::is_directory(first, ignored) ? what_to_open(first) : first;
    }
    std::vector<fs::path> levels;
    std::vector<fs::path> programs;
    for (const fs::path& item : items) {
        if (item.filename() == level::kPackFileName) return folder;
        if (item.extension() == ".c") programs.push_back(item);
    }
    for (const fs::path& item : fs::recursive_directory_iterator(folder, ignored)) {
        if (item.extension() == ".json" || item.extension() == ".ilv") levels.push_back(item);
    }
    if (levels.size() == 1) return levels.front();
    if (!levels.empty() || programs.empty()) return folder;
    if (programs.size() == 1) return programs.front();
    throw io::InputError(io::to_utf8(programs.front().filename()),
                         "this came with other .c files, and a program is one",
                         "choose one .c file, with its headers");
}

}  // namespace interleave::ui
