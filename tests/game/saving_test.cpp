#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>
#include <vector>

#include "game/course/hand_in.hpp"
#include "game/course/watched_pack.hpp"
#include "game/saving/settings.hpp"
#include "io/text_file.hpp"
#include "support/player.hpp"

namespace interleave::game {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const LevelKey kKey{"campaign", "some-level"};

class Saving : public test::PlayerTest {
protected:
    [[nodiscard]] fs::path file() const { return folder() / "progress/campaign/some-level.json"; }
    [[nodiscard]] static std::string bytes_of(const fs::path& path) {
        return io::read_text_file(path).source.text();
    }

    /// As a game started now would see it.
    [[nodiscard]] ChallengeRecord on_disk(const std::string& challenge = "break") const {
        DataFolder fresh(folder());
        ChallengeRecord record = Progress(fresh).record(kKey, challenge);
        EXPECT_THAT(fresh.take_notices(), IsEmpty());
        return record;
    }

    static ChallengeRecord win(int stars) { return {stars, {}, {}, 0, {}, {}}; }

    template <typename Work>
    static pid_t in_child(const Work& work) {
        const pid_t child = fork();
        if (child == 0) _exit(work() ? 0 : 1);
        return child;
    }

    static bool succeeded(pid_t child) {
        int status = 0;
        waitpid(child, &status, 0);
        return WIFEXITED(status) && WEXITSTATUS(status) == 0;
    }
};

TEST_F(Saving, StarsNeverGoDown) {
    progress.add_result(kKey, "break", win(3));
    progress.add_result(kKey, "break", win(1));
    EXPECT_EQ(on_disk().stars, 3);
}

TEST_F(Saving, KilledDuringASaveLeavesAWholeFile) {
    constexpr std::size_t kSize = 1'000'000;
    progress.save_draft(kKey, "break", std::string(kSize, 'a'));
    for (int round = 0; round < 12; ++round) {
        const pid_t child = in_child([&] {
            Progress own(data_folder);
            for (int i = 0; i < 100'000; ++i)
                own.save_draft(kKey, "break", std::string(kSize, static_cast<char>('a' + i % 26)));
            return true;
        });
        usleep(static_cast<useconds_t>(20'000 + 7'000 * round));
        kill(child, SIGKILL);
        EXPECT_FALSE(succeeded(child));
        const std::string draft = on_disk().draft;
        ASSERT_TRUE(draft == std::string(kSize, draft.at(0)));
    }
}

TEST_F(Saving, AFullDiskKeepsTheOldFileAndSavesLater) {
    progress.add_result(kKey, "break", win(1));
    EXPECT_TRUE(succeeded(in_child([&] {
        // A write then stops part of the way, as on a full disk.
        std::signal(SIGXFSZ, SIG_IGN);
        rlimit limit{};
        getrlimit(RLIMIT_FSIZE, &limit);
        const rlimit tiny{20, limit.rlim_max};
        setrlimit(RLIMIT_FSIZE, &tiny);
        progress.add_result(kKey, "break", win(3));
        const bool told_and_safe = data_folder.take_notices().size() == 1 && on_disk().stars == 1 &&
                                   progress.record(kKey, "break").stars == 3;
        setrlimit(RLIMIT_FSIZE, &limit);
        progress.save_pending();
        return told_and_safe;
    })));
    EXPECT_EQ(on_disk().stars, 3);
    EXPECT_EQ(std::distance(fs::directory_iterator(file().parent_path()), {}), 1);
}

TEST_F(Saving, AReadOnlyFolderIsReportedAndStillRead) {
    progress.add_result(kKey, "break", win(2));
    const auto readable = static_cast<fs::perms>(0555);
    for (const fs::path& each : {folder(), folder() / "progress", file().parent_path(), file()})
        fs::permissions(each, readable);
    EXPECT_TRUE(succeeded(in_child([&] {
        // Root may write anywhere.
        if (geteuid() == 0 && setuid(65534) != 0) return false;
        Progress own(data_folder);
        const bool was_read = own.record(kKey, "break").stars == 2;
        own.add_result(kKey, "break", win(3));
        const std::vector<std::string> notices = data_folder.take_notices();
        return was_read && notices.size() == 1 &&
               notices[0].find("Permission denied") != std::string::npos;
    })));
    for (const fs::path& each :
         {folder(), file().parent_path().parent_path(), file().parent_path()})
        fs::permissions(each, fs::perms::owner_all);
    EXPECT_EQ(on_disk().stars, 2);
}

TEST_F(Saving, TwoCopiesAtOnceKeepEachOthersWins) {
    constexpr int kEach = 25;
    const auto copy = [&](const std::string& name) {
        return in_child([&] {
            for (int i = 0; i < kEach; ++i)
                progress.add_result(kKey, name + std::to_string(i), win(2));
            return data_folder.take_notices().empty();
        });
    };
    const std::array children{copy("a"), copy("b")};
    for (const pid_t child : children) EXPECT_TRUE(succeeded(child));
    for (int i = 0; i < kEach; ++i)
        EXPECT_EQ(on_disk("a" + std::to_string(i)).stars + on_disk("b" + std::to_string(i)).stars,
                  4);
}

TEST_F(Saving, TwoCopiesEditingOneDraftKeepBoth) {
    Progress other(data_folder);
    EXPECT_EQ(other.record(kKey, "break").draft, "");
    progress.save_draft(kKey, "break", "first");
    other.save_draft(kKey, "break", "second");
    EXPECT_EQ(on_disk().draft, "second");
    EXPECT_EQ(bytes_of(file().parent_path() / "some-level.ilv.other-1"), "first");
    EXPECT_THAT(data_folder.take_notices(), ElementsAre(HasSubstr("another copy")));
}

TEST_F(Saving, AnOpenEditorNoticesTheOtherDraftThoughProgressWasReadAgain) {
    const auto attempt = open(R"({"id": "shared", "code": "thread A { }"})");
    Progress other(data_folder);
    other.save_draft(attempt->key(), "sandbox-" + code_fingerprint("thread A { }"), "theirs");
    progress.refresh();
    attempt->code_draft()->buffer().insert("ours");
    attempt->save_draft();
    EXPECT_THAT(data_folder.take_notices(), ElementsAre(HasSubstr("shared.ilv.other-1")));
}

TEST_F(Saving, ADamagedFileIsKeptAsideAndThePlayerTold) {
    fs::create_directories(file().parent_path());
    std::ofstream(file()) << R"({"format": 1, "challenges": {"bre)";
    progress.add_result(kKey, "break", win(1));
    EXPECT_THAT(data_folder.take_notices(), ElementsAre(HasSubstr("some-level.json.damaged-1")));
    EXPECT_EQ(bytes_of(file().string() + ".damaged-1"), R"({"format": 1, "challenges": {"bre)");
    EXPECT_EQ(on_disk().stars, 1);
}

TEST_F(Saving, AFileFromANewerVersionIsNeverOverwritten) {
    const std::string future = R"({"format": 2, "anything": [1.5]})";
    fs::create_directories(file().parent_path());
    std::ofstream(file()) << future;
    std::ofstream(folder() / "settings.json") << future;
    progress.add_result(kKey, "break", win(3));
    Settings::load(data_folder).save(data_folder);
    EXPECT_EQ(bytes_of(file()), future);
    EXPECT_EQ(bytes_of(folder() / "settings.json"), future);
    EXPECT_THAT(data_folder.take_notices(),
                ElementsAre(HasSubstr("newer Interleave"), HasSubstr("newer Interleave")));
}

TEST_F(Saving, AnIdCannotLeadOutOfTheDataFolder) {
    progress.add_result({"../..", "../../escape"}, "break", win(1));
    int files = 0;
    for (const auto& item : fs::recursive_directory_iterator(folder() / "progress"))
        files += item.is_regular_file() ? 1 : 0;
    EXPECT_EQ(files, 1);
}

TEST_F(Saving, Format1StillOpensWhole) {
    const fs::path samples = fs::path(INTERLEAVE_SOURCE_DIR) / "tests/formats/1";
    fs::copy(samples / "data", folder(), fs::copy_options::recursive);
    const Settings settings = Settings::load(data_folder);
    EXPECT_TRUE(settings.light_theme);
    EXPECT_EQ(settings.zoom, 120);
    const level::Pack pack = level::load_pack(samples / "pack");
    const LevelKey key = key_of(pack, *pack.entries().front());
    EXPECT_EQ(progress.record(key, "break").stars, 3);
    EXPECT_THAT(progress.record(key, "repair").draft, HasSubstr("lock(till);"));
    const HandIn hand_in = make_hand_in(pack, progress, settings.student_name);
    EXPECT_EQ(hand_in.challenges_won, 2);
    EXPECT_EQ(hand_in.out_of_date, 0);
    EXPECT_THAT(data_folder.take_notices(), IsEmpty());
}

}  // namespace
}  // namespace interleave::game
