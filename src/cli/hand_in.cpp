#include <cstdio>
#include <string>

#include "game/course/hand_in.hpp"

#include <fmt/format.h>

#include "cli/inputs.hpp"
#include "game/words/names.hpp"
#include "io/platform/platform.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::cli {

Exit run_hand_in(const HandInArguments& arguments) {
    game::DataFolder data_folder(io::platform::data_folder());
    game::Progress progress(data_folder);
    const game::HandIn hand_in =
        game::make_hand_in(load_pack_or_campaign(arguments.pack), progress, arguments.name);
    write_output(arguments.output, hand_in.text);
    for (const std::string& notice : data_folder.take_notices())
        fmt::print(stderr, "{}\n", game::unmarked(notice));
    fmt::print(stderr, "{} won, {} of them before the level changed.\n",
               lang::counted(hand_in.challenges_won, "challenge"), hand_in.out_of_date);
    return Exit::Fine;
}

}  // namespace interleave::cli
