#include "game/editing/code_draft.hpp"

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <stop_token>
#include <utility>

#include "game/editing/tabs.hpp"
#include "game/play/win_advisor.hpp"
#include "game/words/names.hpp"
#include "game/words/verdict_text.hpp"
#include "lang/program/constructs.hpp"
#include "lang/text/plain_text.hpp"
#include "level/blanks.hpp"
#include "vm/sampling/long_loop.hpp"

namespace interleave::game {
namespace {

/// With no thread to search on, typing waits for the search.
constexpr std::uint64_t kWorkBetweenKeys = 2'000'000;

std::string without_spaces(std::string_view line) {
    std::string text(line);
    std::erase_if(text, [](char c) { return c == ' ' || c == '\t'; });
    return text;
}

}  // namespace

prover::Request sandbox_request(const lang::Program& program) {
    prover::Request request;
    request.outcome_schedules = request.overtaking = true;
    request.races = program.strictness.forbids_races;
    return request;
}

CodeDraft::CodeDraft(std::shared_ptr<const level::Level> level, const level::Challenge* challenge,
                     std::string_view text, Waker wake)
    : level_(std::move(level)),
      challenge_(challenge),
      wake_(std::move(wake)),
      buffer_(without_tabs(text)),
      options_(level_->machine) {
    if (challenge_ != nullptr) {
        const vm::Machine machine = level_->compile();
        checklist_ = checklist_for(*challenge_, machine.program());
        for (const std::string_view tool : lang::construct_names()) {
            if (!may_use(tool, *challenge_, machine.program())) forbidden_tools_.push_back(tool);
        }
        const lang::Source original(level_->code);
        for (const int line : challenge_->locked)
            locked_lines_.insert(without_spaces(original.text(original.line_span(line))));
        locked_lines_.erase("");
        if (challenge_->is_fill_in) buffer_.protect(level::frame_of);
        go_to_first_blank();
    }
    compile();
}

bool CodeDraft::is_locked(std::string_view line) const {
    return locked_lines_.contains(without_spaces(line));
}

std::string CodeDraft::advice() const {
    const std::string& advice = error_->suggestion();
    const auto is_in_word = [&](std::size_t at) {
        return at < advice.size() &&
               (std::isalnum(static_cast<unsigned char>(advice[at])) != 0 || advice[at] == '_');
    };
    const bool misleads = std::ranges::any_of(forbidden_tools_, [&](std::string_view tool) {
        const std::size_t at = advice.find(tool);
        return at != std::string::npos && !is_in_word(at - 1) && !is_in_word(at + tool.size());
    });
    return misleads ? unmarked(tools_text(*challenge_)) : lang::capitalised(advice);
}

void CodeDraft::set_options(const vm::Options& options) {
    options_ = options;
    compile();
}

void CodeDraft::revert() {
    buffer_.replace_all(without_tabs(level_->code));
    go_to_first_blank();
}

std::vector<lang::Span> CodeDraft::blanks() const {
    return challenge_ != nullptr && challenge_->is_fill_in ? level::find_blanks(buffer_.text())
                                                           : std::vector<lang::Span>();
}

void CodeDraft::go_to_first_blank() {
    if (const std::vector<lang::Span> places = blanks(); !places.empty())
        buffer_.place_caret(places.front().end, false);
}

void CodeDraft::cancel() {
    verdict_job_.cancel();
    report_job_.stop();
}

void CodeDraft::compile() {
    compiled_version_ = buffer_.version();
    verdict_job_.cancel();
    report_job_.cancel();
    loop_job_.cancel();
    long_loop_.reset();
    warnings_.clear();
    verdict_.reset();
    report_.reset();
    findings_so_far_.clear();
    error_.reset();
    try {
        machine_.emplace(buffer_.text(), options_,
                         challenge_ != nullptr ? level_->for_students() : level_->environment);
    } catch (const lang::SourceError& error) {
        error_ = error;
        return;
    }
    warnings_ = warnings_for(*machine_);
    // A repair has its checklist.
    if (challenge_ != nullptr)
        std::erase_if(warnings_, [](const lang::Warning& each) { return each.means_unchecked; });
    if (challenge_ != nullptr) return;
    loop_job_.start(wake_, [machine = *machine_](const std::stop_token&, const auto& post) {
        if (const auto loop = vm::find_long_loop(machine)) post(*loop);
    });
    report_job_.start(wake_, [machine = *machine_](const std::stop_token& stop, const auto& post) {
        prover::Request request = sandbox_request(machine.program());
        request.limits = advice_limits(stop);
        if (!sync::os::has_threads()) request.limits.max_work = kWorkBetweenKeys;
        std::vector<prover::Finding> so_far;
        request.on_finding = [&](const prover::Finding& finding) {
            so_far.push_back(finding);
            post(so_far);
        };
        post(prover::check(machine, request));
    });
}

void CodeDraft::submit() {
    update();
    if (challenge_ == nullptr || error_ || verdict_ || proving()) return;
    verdict_job_.start(wake_, [level = level_, challenge = challenge_, code = buffer_.text()](
                                  const std::stop_token& stop, const auto& post) {
        post(RepairJudge(*level, *challenge, stop).judge(code, stop));
    });
}

void CodeDraft::update() {
    if (compiled_version_ != buffer_.version()) compile();
    if (auto news = report_job_.take()) {
        if (auto* report = std::get_if<prover::Report>(&*news)) {
            report_ = std::move(*report);
        } else {
            findings_so_far_ = std::move(std::get<0>(*news));
        }
    }
    if (auto loop = loop_job_.take()) long_loop_ = std::move(loop);
    if (auto verdict = verdict_job_.take()) {
        verdict_ = std::move(verdict);
        if (!verdict_->passed()) ++failed_submissions_;
    }
}

}  // namespace interleave::game
