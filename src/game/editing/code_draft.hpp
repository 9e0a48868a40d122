#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <variant>
#include "game/editing/text_buffer.hpp"
#include "game/play/job.hpp"
#include "game/repair/repair_judge.hpp"

namespace interleave::game {

/// What the sandbox asks the prover.
[[nodiscard]] prover::Request sandbox_request(const lang::Program& program);

/// Code in the editor: compiled as it is typed, and handed to the prover.
class CodeDraft {
public:
    /// With a challenge it judges repairs when asked. Without, it is a sandbox, proved at each
    /// change.
    CodeDraft(std::shared_ptr<const level::Level> level, const level::Challenge* challenge,
              std::string_view text, Waker wake);

    /// Compiles if anything has changed, and picks up the prover's answers.
    void update();

    [[nodiscard]] TextBuffer& buffer() { return buffer_; }
    [[nodiscard]] const TextBuffer& buffer() const { return buffer_; }
    [[nodiscard]] const vm::Options& options() const { return options_; }
    void set_options(const vm::Options& options);
    /// Exactly one of these two is set.
    [[nodiscard]] const std::optional<vm::Machine>& machine() const { return machine_; }
    [[nodiscard]] const std::optional<lang::SourceError>& error() const { return error_; }
    [[nodiscard]] const std::vector<lang::Warning>& warnings() const { return warnings_; }
    /// In a sandbox: a loop that goes round too often to play or to prove.
    [[nodiscard]] const std::optional<lang::CountedLoop>& long_loop() const { return long_loop_; }
    /// Whether a line reads like one that the author locked.
    [[nodiscard]] bool is_locked(std::string_view line) const;

    /// The only places that can be edited, if there are any.
    [[nodiscard]] std::vector<lang::Span> blanks() const;

    /// Puts the level's own code back.
    /// Of a repair: the verdict's, or else an undecided one.
    [[nodiscard]] const std::vector<ChecklistItem>& checklist() const {
        return verdict_ ? verdict_->checklist : checklist_;
    }
    /// What to do about the error. It never sends the player to a tool that Submit would refuse.
    [[nodiscard]] std::string advice() const;
    void revert();
    void submit();
    void cancel();
    [[nodiscard]] bool proving() const { return verdict_job_.busy() || report_job_.busy(); }
    /// These two are about the text as it is now: an edit clears them.
    [[nodiscard]] const std::optional<RepairVerdict>& verdict() const { return verdict_; }
    [[nodiscard]] const std::optional<prover::Report>& report() const { return report_; }
    /// While a sandbox is being proved.
    [[nodiscard]] const std::vector<prover::Finding>& findings_so_far() const {
        return findings_so_far_;
    }
    [[nodiscard]] int failed_submissions() const { return failed_submissions_; }

private:
    void compile();
    void go_to_first_blank();

    std::vector<ChecklistItem> checklist_;
    std::vector<std::string_view> forbidden_tools_;
    std::shared_ptr<const level::Level> level_;
    const level::Challenge* challenge_;
    Waker wake_;
    TextBuffer buffer_;
    vm::Options options_;
    std::set<std::string, std::less<>> locked_lines_;
    std::uint64_t compiled_version_ = 0;
    std::optional<vm::Machine> machine_;
    std::optional<lang::SourceError> error_;
    std::vector<lang::Warning> warnings_;
    std::optional<lang::CountedLoop> long_loop_;
    std::optional<RepairVerdict> verdict_;
    std::optional<prover::Report> report_;
    std::vector<prover::Finding> findings_so_far_;
    int failed_submissions_ = 0;
    Job<RepairVerdict> verdict_job_;
    Job<std::variant<std::vector<prover::Finding>, prover::Report>> report_job_;
    Job<lang::CountedLoop> loop_job_;
};

}  // namespace interleave::game
