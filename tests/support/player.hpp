#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include "game/session.hpp"
#include "level/text_file.hpp"

namespace interleave::test {

/// A player with an empty data folder.
class PlayerTest : public testing::Test {
protected:
    PlayerTest() { std::filesystem::create_directories(folder()); }
    ~PlayerTest() override { std::filesystem::remove_all(folder()); }

    [[nodiscard]] std::filesystem::path folder() const { return store.folder(); }

    std::unique_ptr<game::Session> open(std::shared_ptr<const level::Level> level,
                                        std::size_t challenge = 0) {
        const game::LevelKey key{"test", level->id};
        return std::make_unique<game::Session>(std::move(level), challenge, progress, key, [] {});
    }
    std::unique_ptr<game::Session> open(std::string_view json, std::size_t challenge = 0) {
        return open(std::make_shared<const level::Level>(
                        level::parse_level(level::decode_text("level.json", json))),
                    challenge);
    }

    /// Until the prover has answered everything it was asked.
    static void settle(game::Session& session) {
        for (bool busy = true; busy; std::this_thread::yield()) {
            const auto is_busy = [&] {
                return session.checking_claim() ||
                       (session.coach() != nullptr &&
                        (session.coach()->surveying() || session.coach()->thinking())) ||
                       (session.workbench() != nullptr && session.workbench()->proving());
            };
            busy = is_busy();
            session.update();
            busy = busy || is_busy();
        }
    }

    /// A digit steps that thread, counted from 0; a letter from 'a' micro-steps it.
    static void play(game::Session& session, std::string_view moves) {
        for (const char move : moves) {
            session.act(move < 'a' ? game::Tour::Action::Step : game::Tour::Action::MicroStep,
                        static_cast<ThreadId>(move - (move < 'a' ? '0' : 'a')));
            session.update();
        }
        settle(session);
    }

    game::Store store{std::filesystem::temp_directory_path() /
                      ("interleave-player-" + std::to_string(getpid()))};
    game::Progress progress{store};
};

}  // namespace interleave::test
