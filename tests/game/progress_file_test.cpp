#include <filesystem>
#include <string>
#include <string_view>

#include "game/saving/progress_file.hpp"

#include <gmock/gmock.h>

#include "support/player.hpp"

namespace interleave::game {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const LevelKey kLevel{"pack-Week 3", "a/level"};

class ProgressFile : public test::PlayerTest {
protected:
    static ChallengeRecord win(int stars, const std::string& version) {
        ChallengeRecord record;
        record.stars = stars;
        record.evidence.fingerprint = record.evidence.repair = version;
        return record;
    }

    Imported carry_over() {
        return import_progress(there, io::decode_text("p.json", export_progress(progress)));
    }

    DataFolder other_folder{folder() / "elsewhere"};
    Progress there{other_folder};
};

TEST_F(ProgressFile, CarriesAllOfFormat1) {
    std::filesystem::copy(INTERLEAVE_SOURCE_DIR "/tests/formats/1/data", folder(),
                          std::filesystem::copy_options::recursive);
    EXPECT_GT(carry_over().challenges_won, 1U);
    Progress reopened(other_folder);
    EXPECT_EQ(export_progress(reopened), export_progress(progress));
}

TEST_F(ProgressFile, LosesNoStarAndNoDraft) {
    progress.add_result(kLevel, "break", win(1, "old"));
    progress.save_draft(kLevel, "repair", "carried");
    there.add_result(kLevel, "break", win(2, "new"));
    there.save_draft(kLevel, "repair", "at home");
    carry_over();
    EXPECT_EQ(there.record(kLevel, "break").stars, 2);
    EXPECT_EQ(there.record(kLevel, "break").evidence.repair, "new");
    EXPECT_EQ(Progress(other_folder).record(kLevel, "repair").draft, "carried");
    EXPECT_THAT(other_folder.take_notices(), ElementsAre(HasSubstr(".ilv.other-1")));
    carry_over();
    EXPECT_FALSE(other_folder.has_notices());
}

TEST_F(ProgressFile, AWinOnTheLevelAsItIsReplacesAnOlderOne) {
    const LevelKey key{"campaign", "lost-update"};
    const std::string now = fingerprint_of(*level::builtin_level(key.level), 0);
    progress.add_result(key, "break", win(1, now));
    there.add_result(key, "break", win(3, "old"));
    carry_over();
    EXPECT_EQ(Progress(other_folder).record(key, "break").evidence.fingerprint, now);
    EXPECT_EQ(there.record(key, "break").stars, 3);
}

TEST_F(ProgressFile, HoldsWhatCouldNotBeSaved) {
    DataFolder nowhere("");
    Progress unsaved(nowhere);
    unsaved.add_result(kLevel, "break", win(3, "v"));
    unsaved.save_draft(kLevel, "repair", "draft");
    import_progress(there, io::decode_text("p.json", export_progress(unsaved)));
    EXPECT_EQ(there.record(kLevel, "break").stars, 3);
    EXPECT_EQ(there.record(kLevel, "repair").draft, "draft");
}

TEST_F(ProgressFile, ABadFileAddsNothing) {
    const auto refusal = [&](std::string_view text) {
        try {
            import_progress(there, io::decode_text("p.json", text));
        } catch (const io::InputError& error) {
            return error.diagnostic().brief();
        }
        return std::string();
    };
    EXPECT_THAT(refusal(R"({"format": 1, "name": "A", "levels": {}})"),
                HasSubstr("not a file of progress"));
    EXPECT_THAT(refusal(R"({"format": 2, "progress": []})"), HasSubstr("format"));
    EXPECT_THAT(
        refusal(
            R"({"format": 1, "progress": [{"pack": "p", "level": "l", "challenges": {"break": {"stars": 3}}},
                            {"pack": "p", "level": "m", "challenges": {"break": {"stars": 4}}}]})"),
        HasSubstr("p.json:2:"));
    EXPECT_TRUE(there.all_records().empty());
}

}  // namespace
}  // namespace interleave::game
