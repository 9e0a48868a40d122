#pragma once

#include <string>
#include <vector>

#include "game/grading/course_site.hpp"
#include "game/grading/download.hpp"

namespace interleave::game {

/// What gets a row: a hand-in, or the lack of one.
struct Submission {
    std::string file;
    Sender sender;
    std::string bytes;
    /// Why there is nothing to grade; empty if `bytes` are a hand-in.
    std::string fault;
    /// What else the student sent that could not be read.
    std::vector<std::string> unread_files;
};

struct Submissions {
    std::vector<Submission> rows;
    /// The files that are no hand-in, and seem to be no student's.
    std::vector<std::string> ignored;
};

/// Works out which files are whose. Every student gets a row, and one for each hand-in.
[[nodiscard]] Submissions sort_into_submissions(std::vector<DownloadItem> downloads);

}  // namespace interleave::game
