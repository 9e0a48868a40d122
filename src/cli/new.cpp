#include <fmt/format.h>

#include <filesystem>

#include "cli/inputs.hpp"
#include "game/course/authoring.hpp"
#include "io/text_file.hpp"

namespace interleave::cli {

Exit run_new(const NewArguments& arguments) {
    std::filesystem::path path = io::path_from(arguments.path);
    if (!arguments.pack && path.extension() != ".json") path += ".json";
    if (!arguments.pack && path.filename() == level::kPackFileName) {
        throw io::InputError(arguments.path, "that name is kept for a pack",
                             "run: interleave new --pack FOLDER");
    }
    print_written(arguments.pack ? game::write_starter_pack(path)
                                 : game::write_starter_level(path));
    fmt::print("Play it with: interleave {}\n", io::to_utf8(path));
    return Exit::Fine;
}

}  // namespace interleave::cli
