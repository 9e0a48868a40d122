#include "game/grading/gradebook.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <map>
#include <set>

#include "game/grading/identical_work.hpp"
#include "game/grading/person_name.hpp"

namespace interleave::game {
namespace {

/// A student on the roster is the owner of that number; the others follow.
void assign_owners(Gradebook& book) {
    const std::size_t listed = book.roster ? book.roster->students().size() : 0;
    std::map<std::string, std::size_t> owners;
    for (Grade& grade : book.grades) {
        grade.student = grade.sender.name;
        const Roster::Matches matches = book.roster ? book.roster->match(grade) : Roster::Matches{};
        if (matches.size() == 1) {
            grade.owner = *matches.begin();
            const Roster::Student& student = book.roster->students()[grade.owner];
            grade.roster_id = student.id;
            if (!student.name.empty()) grade.student = student.name;
            continue;
        }
        if (book.roster) {
            grade.flags.push_back(
                {Flag::Kind::NotOnRoster,
                 matches.empty() ? "nobody on the roster has this name or id"
                                 : fmt::format("this could be any of {} students on the roster",
                                               matches.size())});
        }
        std::string key = "sender " + grade.sender.key;
        if (grade.sender.key.empty()) {
            const std::string name = name_key(grade.name);
            key = name.empty() ? "file " + grade.file : "name " + name;
        }
        grade.owner = owners.emplace(key, listed + owners.size()).first->second;
    }
}

void flag_own_faults(const level::Pack& pack, Grade& grade) {
    if (!grade.is_graded()) return;
    if (!grade.pack.empty() && !pack.is_single_level && grade.pack != pack.id) {
        grade.flags.push_back(
            {Flag::Kind::WrongPack,
             fmt::format("made for the pack '{}', not '{}'", grade.pack, pack.id)});
    }
    if (name_key(grade.name).empty())
        grade.flags.push_back({Flag::Kind::EmptyName, "the hand-in has no name in it"});
}

/// Namesakes can be told apart only by a course site or a roster.
bool may_be_one_student(const Grade& one, const Grade& other) {
    const auto is_known = [](const Grade& grade) {
        return grade.roster_id || grade.sender.is_from_site();
    };
    return !is_known(one) || !is_known(other);
}

void flag_duplicates(std::vector<Grade>& grades) {
    std::map<std::size_t, std::set<std::size_t>> by_owner;
    std::map<std::string, std::set<std::size_t>> by_name;
    for (std::size_t row = 0; row < grades.size(); ++row) {
        by_owner[grades[row].owner].insert(row);
        by_name[name_key(grades[row].name)].insert(row);
    }
    by_name[""].clear();
    for (std::size_t row = 0; row < grades.size(); ++row) {
        Grade& grade = grades[row];
        std::set<std::size_t> others = by_owner[grade.owner];
        const std::size_t own = others.size();
        for (const std::size_t other : by_name[name_key(grade.name)]) {
            if (may_be_one_student(grade, grades[other])) others.insert(other);
        }
        others.erase(row);
        if (others.empty()) continue;
        grade.flags.push_back(
            {Flag::Kind::Duplicate,
             fmt::format("one of {} hand-ins {}; {} is {}", others.size() + 1,
                         others.size() < own ? "from this student" : "under this name",
                         others.size() == 1 ? "the other" : "another",
                         grades[*others.begin()].file)});
    }
}

void flag_classmates_names(std::vector<Grade>& grades) {
    std::map<std::string, std::set<std::size_t>> owners_by_name;
    for (const Grade& grade : grades) {
        for (const std::string& spelling : name_spellings(grade.student))
            owners_by_name[spelling].insert(grade.owner);
    }
    for (Grade& grade : grades) {
        if (grade.student.empty()) continue;
        std::set<std::size_t> named;
        for (const std::string& spelling : name_spellings(grade.name))
            named.insert(owners_by_name[spelling].begin(), owners_by_name[spelling].end());
        if (named.empty() || named.contains(grade.owner)) continue;
        grade.flags.push_back({Flag::Kind::OtherName,
                               fmt::format("the name in it is a classmate's, {}", grade.name)});
    }
}

void add_missing(const Roster& roster, Gradebook& book) {
    std::set<std::size_t> present;
    for (const Grade& grade : book.grades) present.insert(grade.owner);
    for (std::size_t owner = 0; owner < roster.students().size(); ++owner) {
        if (present.contains(owner)) continue;
        Grade& grade = book.grades.emplace_back();
        const Roster::Student& student = roster.students()[owner];
        grade.name = student.name;
        grade.student = student.name.empty() ? student.id : student.name;
        grade.roster_id = student.id;
        grade.owner = owner;
        grade.status = Grade::Status::Missing;
        grade.answers.resize(book.columns.size());
        grade.reasons = {"on the roster, but nothing was handed in"};
    }
}

}  // namespace

void review_class(const level::Pack& pack, Gradebook& book) {
    assign_owners(book);
    flag_identical_work(book.columns, book.grades);
    flag_duplicates(book.grades);
    for (Grade& grade : book.grades) flag_own_faults(pack, grade);
    if (book.roster && book.is_complete) add_missing(*book.roster, book);
    flag_classmates_names(book.grades);
}

}  // namespace interleave::game
