#include "game/grading/grade.hpp"

#include <algorithm>

#include "game/grading/person_name.hpp"

namespace interleave::game {

std::size_t Grade::passed() const {
    return static_cast<std::size_t>(std::count_if(
        answers.begin(), answers.end(), [](const GradedAnswer& answer) { return answer.passed; }));
}

const std::string& Grade::label() const {
    if (student.empty()) return name_key(name).empty() ? file : name;
    // Canvas runs a name together, so the student's own spelling reads better.
    const bool is_run_together = sender.source == Sender::Source::Canvas && !roster_id;
    return is_run_together && is_same_name(student, name) ? name : student;
}

std::string shortened(std::string text) {
    constexpr std::size_t kLongestText = 200;
    if (text.size() <= kLongestText) return text;
    std::size_t end = kLongestText;
    while (end > 0 && lang::is_utf8_continuation(text[end])) --end;
    return text.substr(0, end) + "...";
}

}  // namespace interleave::game
