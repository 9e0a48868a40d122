#include "cli/inputs.hpp"
#include "game/course/authoring.hpp"
#include "io/text_file.hpp"

namespace interleave::cli {

Exit run_student_copy(const StudentCopyArguments& arguments) {
    print_written(game::write_student_copy(level::load_pack(io::path_from(arguments.pack)),
                                           io::path_from(arguments.folder)));
    return Exit::Fine;
}

}  // namespace interleave::cli
