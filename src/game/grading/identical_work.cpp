#include "game/grading/identical_work.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <string_view>

#include "game/course/win_evidence.hpp"
#include "game/grading/person_name.hpp"
#include "lang/read/lexer.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

/// An answer is obvious if more students gave it than this, and than one in kObviousShare.
constexpr std::size_t kFewStudents = 3;
constexpr std::size_t kObviousShare = 20;
/// Hand-ins that agree on this many answers and differ on none are one voice on what is obvious.
constexpr std::size_t kLongWork = 6;
/// Chance should make such a pair in no more than one class in 2 to this power.
constexpr double kMarginBits = 4;
/// Two people do not write a comment of this many words alike.
constexpr std::size_t kTellingWords = 5;
constexpr std::size_t kMostNamed = 5;
constexpr std::size_t kMostBytesCompared = 200'000;

/// One answer to one challenge, and who gave it.
struct Variant {
    std::set<std::size_t> owners;
    std::vector<std::size_t> rows;
    /// Roughly how many free choices went into it.
    double choices = 0;
    bool has_own_comment = false;
    /// How unlikely it is that two students both gave it, in bits; 0 if it is obvious.
    double surprise = 0;
};
using Variants = std::map<std::string, Variant>;
/// For each column; null where the student gave nothing that can be compared.
using StudentWork = std::vector<const Variant*>;

double pairs_among(std::size_t count) {
    return static_cast<double>(count) * (static_cast<double>(count) - 1) / 2;
}

/// What a student was given to start from.
class Original {
public:
    explicit Original(const std::string& code) {
        for (const lang::Token& token : lang::lex(code, lang::Dialect::Level))
            ++counts_[token.text];
    }

    /// Layout is left out, since it is the first thing that a copier changes.
    Variant& variant_of(std::string_view repair, Variants& variants) const {
        const std::vector<lang::Token> tokens =
            lang::lex(repair.substr(0, kMostBytesCompared), lang::Dialect::Level);
        std::string text;
        for (const lang::Token& token : tokens) (text += lang::single_line(token.text)) += '\n';
        Variant& variant = variants[code_fingerprint(text)];
        if (variant.rows.empty()) weigh(tokens, variant);
        return variant;
    }

private:
    /// A choice for each statement added, each word of comment, and each letter of a long new name.
    void weigh(const std::vector<lang::Token>& tokens, Variant& variant) const {
        constexpr std::size_t kOrdinaryName = 9;
        std::map<std::string_view, std::size_t> left = counts_;
        std::size_t choices = 0;
        for (const lang::Token& token : tokens) {
            const auto [unused, is_new] = left.emplace(token.text, 0);
            if (unused->second > 0) {
                --unused->second;
            } else if (token.is(";")) {
                ++choices;
            } else if (is_new && token.kind == lang::TokenKind::Name) {
                choices += token.text.size() - std::min(token.text.size(), kOrdinaryName);
            } else if (is_new && token.kind == lang::TokenKind::Comment &&
                       token.text.find(';') == std::string_view::npos) {
                // With a semicolon, it is likely to be the original's code, commented out.
                const std::size_t words = name_words(token.text).size();
                choices += words;
                variant.has_own_comment |= words >= kTellingWords;
            }
        }
        variant.choices = static_cast<double>(choices);
    }

    std::map<std::string_view, std::size_t> counts_;
};

void gather_variants(const GradeColumn& column, std::size_t place, const std::vector<Grade>& grades,
                     Variants& variants, std::vector<StudentWork>& works) {
    const Original original(column.level->code);
    for (std::size_t row = 0; row < grades.size(); ++row) {
        const GradedAnswer& answer = grades[row].answers[place];
        const bool is_repair = !answer.repair.empty();
        if (is_repair ? answer.repair == column.level->code : answer.traces_hash.empty()) continue;
        Variant& variant =
            is_repair ? original.variant_of(answer.repair, variants) : variants[answer.traces_hash];
        if (!is_repair) variant.choices = static_cast<double>(answer.switches);
        variant.owners.insert(grades[row].owner);
        variant.rows.push_back(row);
        works[row][place] = &variant;
    }
}

/// For each row, a number that it shares with those that are not independent of it.
std::vector<std::size_t> voices_of(const std::vector<Grade>& grades,
                                   const std::vector<StudentWork>& works) {
    std::map<StudentWork, std::size_t> long_works;
    std::vector<std::size_t> voices;
    for (std::size_t row = 0; row < grades.size(); ++row) {
        const StudentWork& work = works[row];
        const auto blanks = static_cast<std::size_t>(std::count(work.begin(), work.end(), nullptr));
        const std::size_t owner = grades[row].owner;
        voices.push_back(work.size() - blanks < kLongWork
                             ? owner
                             : long_works.emplace(work, owner).first->second);
    }
    return voices;
}

void weigh_against_class(Variants& variants, const std::vector<std::size_t>& voices) {
    std::size_t students = 0;
    for (const auto& each : variants) students += each.second.owners.size();
    std::size_t alone = 0;
    double agreeing_pairs = 0;
    std::vector<Variant*> rare;
    for (auto& each : variants) {
        Variant& variant = each.second;
        std::set<std::size_t> heard;
        for (const std::size_t row : variant.rows) heard.insert(voices[row]);
        if (variant.owners.size() > std::max(kFewStudents, students / 2)) {
            // So many may have had the comment from the lecture.
            variant.has_own_comment = false;
        } else if (variant.owners.size() == 1) {
            ++alone;
        } else if (heard.size() <= std::max(kFewStudents, students / kObviousShare)) {
            agreeing_pairs += pairs_among(variant.owners.size());
            rare.push_back(&variant);
        }
    }
    for (Variant* variant : rare) {
        // The chance of a match is how often other pairs match, with a little for an answer that
        // no other pair shows. Where nearly everyone is unique, those pairs are suspect too.
        const std::size_t others = students - variant->owners.size();
        const double unoriginal =
            static_cast<double>(others - alone + 1) / static_cast<double>(others + 1);
        const double other_pairs = agreeing_pairs - pairs_among(variant->owners.size());
        const double unseen = std::pow(0.5, std::min(variant->choices, 30.0));
        const double chance =
            (other_pairs + unseen) * unoriginal * unoriginal / pairs_among(students);
        variant->surprise = -std::log2(chance);
    }
}

/// Empty unless the two are suspiciously alike.
std::string likeness(const std::vector<GradeColumn>& columns, const StudentWork& one,
                     const StudentWork& other, double bits_needed) {
    std::size_t both = 0;
    std::size_t same = 0;
    double surprise = 0;
    const GradeColumn* commented = nullptr;
    for (std::size_t i = 0; i < columns.size(); ++i) {
        if (one[i] == nullptr || other[i] == nullptr) continue;
        ++both;
        if (one[i] != other[i]) continue;
        ++same;
        surprise += one[i]->surprise;
        if (one[i]->has_own_comment) commented = &columns[i];
    }
    // Over a long course, any two students share a few rare answers.
    if (surprise >= bits_needed && 4 * same >= 3 * both)
        return fmt::format("the same answers to {} of {}", same, lang::counted(both, "challenge"));
    if (commented == nullptr) return {};
    return fmt::format("the same repair for {}, down to its comments,", commented->level->id);
}

/// The rows that are worth comparing with one.
std::set<std::size_t> rows_sharing_with(const StudentWork& work) {
    std::set<std::size_t> rows;
    for (const Variant* variant : work) {
        if (variant != nullptr && (variant->surprise > 0 || variant->has_own_comment))
            rows.insert(variant->rows.begin(), variant->rows.end());
    }
    return rows;
}

/// One file from two students, with even the name left as it was.
bool is_same_file(const Grade& one, const Grade& other) {
    return one.name == other.name && one.passed() > 0 && !one.student.empty() &&
           !other.student.empty() &&
           is_same_name(one.student, one.name) != is_same_name(other.student, one.name);
}

}  // namespace

void flag_identical_work(const std::vector<GradeColumn>& columns, std::vector<Grade>& grades) {
    std::vector<Variants> variants(columns.size());
    std::vector<StudentWork> works(grades.size(), StudentWork(columns.size()));
    for (std::size_t i = 0; i < columns.size(); ++i)
        gather_variants(columns[i], i, grades, variants[i], works);
    const std::vector<std::size_t> voices = voices_of(grades, works);
    for (Variants& each : variants) weigh_against_class(each, voices);

    std::set<std::size_t> owners;
    std::map<std::string, std::set<std::size_t>> rows_by_name;
    for (std::size_t row = 0; row < grades.size(); ++row) {
        if (!grades[row].is_graded()) continue;
        owners.insert(grades[row].owner);
        rows_by_name[grades[row].name].insert(row);
    }
    if (owners.size() < 2) return;
    const double bits_needed = std::log2(pairs_among(owners.size())) + kMarginBits;

    for (std::size_t row = 0; row < grades.size(); ++row) {
        Grade& grade = grades[row];
        std::set<std::size_t> candidates = rows_sharing_with(works[row]);
        candidates.insert(rows_by_name[grade.name].begin(), rows_by_name[grade.name].end());
        std::map<std::string, std::vector<std::string>> alike;
        for (const std::size_t other : candidates) {
            if (grades[other].owner == grade.owner) continue;
            const std::string how = works[row] == works[other] && is_same_file(grade, grades[other])
                                        ? "the same hand-in, down to the name in it,"
                                        : likeness(columns, works[row], works[other], bits_needed);
            if (!how.empty()) alike[how].push_back(grades[other].label());
        }
        for (auto& [how, names] : alike) {
            if (names.size() > kMostNamed) {
                names[kMostNamed] = fmt::format("{} more", names.size() - kMostNamed);
                names.resize(kMostNamed + 1);
            }
            grade.flags.push_back(
                {Flag::Kind::IdenticalWork, fmt::format("{} as {}", how, lang::listed(names))});
        }
    }
}

}  // namespace interleave::game
