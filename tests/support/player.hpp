#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <thread>
#include <utility>

#include "game/play/attempt.hpp"
#include "io/text_file.hpp"

namespace interleave::test {

/// A player with an empty data folder.
class PlayerTest : public testing::Test {
protected:
    PlayerTest() { std::filesystem::create_directories(folder()); }
    ~PlayerTest() override { std::filesystem::remove_all(folder()); }

    [[nodiscard]] std::filesystem::path folder() const { return folder_; }

    std::unique_ptr<game::Attempt> open(std::shared_ptr<const level::Level> level,
                                        std::size_t challenge = 0) {
        const game::LevelKey key{"test", level->id};
        return std::make_unique<game::Attempt>(std::move(level), challenge, progress, key, [] {});
    }
    std::unique_ptr<game::Attempt> open(std::string_view json, std::size_t challenge = 0) {
        return open(std::make_shared<const level::Level>(
                        level::parse_level(io::decode_text("level.json", json))),
                    challenge);
    }

    /// Until the prover has answered everything it was asked.
    static void settle(game::Attempt& attempt) {
        for (bool busy = true; busy; std::this_thread::yield()) {
            const auto is_busy = [&] {
                return attempt.checking_claim() || attempt.seeks_counter_run() ||
                       attempt.gap_quiz().stage() == game::GapQuiz::Stage::Preparing ||
                       (attempt.advisor() != nullptr &&
                        (attempt.advisor()->surveying() || attempt.advisor()->thinking())) ||
                       (attempt.code_draft() != nullptr && attempt.code_draft()->proving());
            };
            busy = is_busy();
            attempt.update();
            busy = busy || is_busy();
        }
    }

    /// Points at a right place, if the win asks for one.
    static void find_the_gap(game::Attempt& attempt) {
        if (attempt.gap_quiz().question() == nullptr) return;
        for (const auto& [place, answer] : attempt.gap_quiz().question()->answers) {
            if (answer.is_right()) return attempt.point_at_gap(place);
        }
    }

    /// A digit steps that thread, counted from 0; a letter from 'a' micro-steps it.
    static void play(game::Attempt& attempt, std::string_view moves) {
        for (const char move : moves) {
            attempt.act(move < 'a' ? game::Tour::Action::Step : game::Tour::Action::MicroStep,
                        static_cast<ThreadId>(move - (move < 'a' ? '0' : 'a')));
            attempt.update();
        }
        settle(attempt);
    }

    /// Fixed here, as a forked child has another id.
    const std::filesystem::path folder_ =
        std::filesystem::temp_directory_path() / ("interleave-player-" + std::to_string(getpid()));
    game::DataFolder data_folder{folder_};
    game::Progress progress{data_folder};
};

}  // namespace interleave::test
