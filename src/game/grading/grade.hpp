#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "game/grading/course_site.hpp"
#include "level/level.hpp"

namespace interleave::game {

/// One challenge of one level of the pack.
struct GradeColumn {
    std::shared_ptr<const level::Level> level;
    std::size_t challenge = 0;
    std::string key;

    [[nodiscard]] std::string name() const { return level->id + "/" + key; }
};

/// What a student gave for one challenge.
struct GradedAnswer {
    bool is_claimed = false;
    bool passed = false;
    /// Why it failed; or what the judge said of a repair that passed.
    std::string verdict;
    std::string repair;
    /// Of the traces, which are not kept: a hash, and how often they change thread.
    std::string traces_hash;
    std::size_t switches = 0;
};

/// Something for the instructor to look at. It changes no mark.
struct Flag {
    enum class Kind : std::uint8_t {
        IdenticalWork,
        Duplicate,
        WrongPack,
        EmptyName,
        OtherName,
        NotOnRoster,
        UnreadFile,
    };

    Kind kind = Kind::IdenticalWork;
    std::string message;
};
constexpr std::array<std::string_view, 7> kFlagNames{
    "identical-work", "duplicate",     "wrong-pack", "empty-name",
    "other-name",     "not-on-roster", "unread-file"};

struct Grade {
    enum class Status : std::uint8_t {
        Ok,
        /// Something that it claims did not hold up; the rest counts.
        Partial,
        /// There was nothing that could be graded.
        Rejected,
        /// On the roster, with nothing handed in.
        Missing,
    };

    std::string file;
    /// These two are as the hand-in gives them.
    std::string name;
    std::string pack;
    Sender sender;
    /// As the roster has it, or else the course site or the folder.
    std::string student;
    /// Only if the roster has the student; it may still be empty.
    std::optional<std::string> roster_id;
    /// The same in each row of one student.
    std::size_t owner = 0;
    Status status = Status::Ok;
    /// One for each column.
    std::vector<GradedAnswer> answers;
    /// Why the status is not Ok.
    std::vector<std::string> reasons;
    /// Worth knowing, though nothing is wrong.
    std::vector<std::string> notes;
    std::vector<Flag> flags;

    [[nodiscard]] std::size_t passed() const;
    [[nodiscard]] bool is_graded() const { return status <= Status::Partial; }
    [[nodiscard]] bool needs_a_look() const { return status != Status::Ok || !flags.empty(); }
    /// The best name that there is for the row.
    [[nodiscard]] const std::string& label() const;
};
constexpr std::array<std::string_view, 4> kGradeStatusNames{"ok", "partial", "rejected", "missing"};

/// A student's text, cut to fit a cell.
[[nodiscard]] std::string shortened(std::string text);

}  // namespace interleave::game
