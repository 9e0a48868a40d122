#include "game/hand_in.hpp"

#include <fmt/core.h>

#include "cli/inputs.hpp"
#include "game/words.hpp"
#include "lang/plain_text.hpp"
#include "level/platform.hpp"

namespace interleave::cli {

Exit run_hand_in(const HandInArguments& arguments) {
    game::Store store(level::platform::data_folder());
    game::Progress progress(store);
    const game::HandIn hand_in =
        game::make_hand_in(load_pack_or_campaign(arguments.pack), progress, arguments.name);
    write_output(arguments.output, hand_in.text);
    for (const std::string& notice : store.take_notices())
        fmt::print(stderr, "{}\n", game::unmarked(notice));
    fmt::print(stderr, "{} won, {} of them before the level changed.\n",
               lang::counted(hand_in.challenges_won, "challenge"), hand_in.out_of_date);
    return Exit::Fine;
}

}  // namespace interleave::cli
