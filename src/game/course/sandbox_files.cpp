#include "game/course/sandbox_files.hpp"

#include <filesystem>
#include <utility>

#include "io/text_file.hpp"
#include "level/level_writer.hpp"

namespace interleave::game {

std::map<std::string, std::string> sandbox_files(const level::Level& opened, std::string code,
                                                 const vm::Options& machine) {
    namespace fs = std::filesystem;
    level::Level level;
    level.id = opened.id;
    level.title = opened.title;
    level.environment = opened.environment;
    level.code = std::move(code);
    level.machine = machine;
    // The level file takes the place of the code's, so that its #includes lead where they did.
    fs::path main = io::path_from(opened.origin);
    if (!opened.code_file.empty()) main = main.parent_path() / io::path_from(opened.code_file);
    std::map<fs::path, std::string> texts{
        {main.parent_path() / "program.json", level::level_file_text(level)}};
    for (const auto& [path, text] : opened.included->files()) {
        if (path.lexically_normal() != main.lexically_normal()) texts.emplace(path, text);
    }
    std::map<std::string, std::string> files;
    for (auto& [path, text] : texts) {
        const fs::path name =
            path.lexically_normal().lexically_relative(main.lexically_normal().parent_path());
        if (name.empty() || *name.begin() == "..")
            throw io::InputError(io::to_utf8(path.filename()),
                                 "a link carries only the headers in the program's folder",
                                 "move this one there");
        files.emplace(io::to_utf8(name.generic_u8string()), std::move(text));
    }
    return files;
}

}  // namespace interleave::game
