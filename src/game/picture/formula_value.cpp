#include "game/picture/formula_value.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <numbers>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "game/play/stepping.hpp"
#include "game/words/cell_view.hpp"
#include "game/words/waits.hpp"
#include "vm/facilities/memory.hpp"
#include "vm/turns/scheduling.hpp"

namespace interleave::game {
namespace {

using level::Formula;
using level::Query;
using Known = std::optional<Word>;

/// Not from the middle of a name, as "lock" is in "unlock".
bool has_phrase(std::string_view code, std::string_view phrase) {
    const auto is_in_name = [](char c) {
        return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
    };
    for (std::size_t at = code.find(phrase); at != std::string_view::npos;
         at = code.find(phrase, at + 1)) {
        if (at == 0 || !is_in_name(code[at - 1]) || !is_in_name(code[at])) return true;
    }
    return false;
}

class FormulaReader {
public:
    explicit FormulaReader(const FormulaScope& scope)
        : scope_(scope), view_(scope.run.view()), program_(scope.run.machine().program()) {}

    [[nodiscard]] Known value(const Formula& formula) const {
        const std::vector<Formula>& operands = formula.operands;
        switch (formula.kind) {
            case Formula::Kind::Copy: return static_cast<Word>(scope_.copy);
            case Formula::Kind::Me: return static_cast<Word>(scope_.me);
            case Formula::Kind::Variable: return variable(formula);
            case Formula::Kind::Thread: return named_thread(formula);
            case Formula::Kind::Local: return local(formula);
            case Formula::Kind::Operation: return operation(formula);
            case Formula::Kind::Query: return query(formula);
            case Formula::Kind::Choice: {
                const Known test = value(operands[0]);
                return test ? value(operands[*test != 0 ? 1 : 2]) : std::nullopt;
            }
            default: return formula.number;
        }
    }

    [[nodiscard]] std::optional<vm::Cell> cell(const Formula& formula) const {
        const std::optional<VariableId> id = program_.find_variable(formula.name);
        const Known index = formula.operands.empty() ? 0 : value(formula.operands[0]);
        if (!id || !index || static_cast<std::uint64_t>(*index) >= program_.variable(*id).length())
            return std::nullopt;
        return vm::Cell{*id, static_cast<std::uint32_t>(*index)};
    }

private:
    [[nodiscard]] Known operation(const Formula& formula) const {
        const Known a = value(formula.operands[0]);
        const Known b = value(formula.operands[1]);
        // Either side can settle these, whether or not the other is known.
        if (formula.operation == lang::Operator::And && (a == 0 || b == 0)) return 0;
        if (formula.operation == lang::Operator::Or && (a.value_or(0) != 0 || b.value_or(0) != 0))
            return 1;
        return a && b ? lang::apply_signed(formula.operation, *a, *b, 64) : std::nullopt;
    }

    [[nodiscard]] Known variable(const Formula& formula) const {
        const std::optional<vm::Cell> found = cell(formula);
        if (!found || scope_.hides_values) return std::nullopt;
        return is_object(program_.variable(found->variable).type)
                   ? view_cell(view_, *found).count
                   : view_[view_.layout().address(*found)];
    }

    [[nodiscard]] Known named_thread(const Formula& formula) const {
        std::string name = formula.name;
        if (!formula.operands.empty())
            name += fmt::format("[{}]", value(formula.operands[0]).value_or(-1));
        const std::optional<ThreadId> found = program_.find_thread(name);
        return found ? Known(static_cast<Word>(*found)) : std::nullopt;
    }

    [[nodiscard]] std::optional<ThreadId> thread(const Formula& formula) const {
        const auto number = static_cast<std::uint64_t>(value(formula).value_or(-1));
        return number < program_.threads.size() ? std::optional(static_cast<ThreadId>(number))
                                                : std::nullopt;
    }

    [[nodiscard]] Known local(const Formula& formula) const {
        const std::optional<ThreadId> owner = thread(formula.operands[0]);
        if (!owner || scope_.hides_values) return std::nullopt;
        Known innermost;
        if (const auto number = level::register_number(formula.name);
            number && (view_.op(*owner).live_registers >> *number & 1U) != 0)
            innermost = view_.frame(*owner)[view_.code(*owner).local_slots + *number];
        for (const lang::Local* each : view_.locals(*owner)) {
            if (each->name == formula.name && !each->is_addressed)
                innermost = view_.frame(*owner)[each->slot];
        }
        return innermost;
    }

    /// Whether the op's statement has the text, or that of a call which it is in.
    [[nodiscard]] bool belongs_to(const lang::Routine& code, const lang::Op& op,
                                  std::string_view text) const {
        if (op.code == lang::OpCode::End) return false;
        const auto has_it = [&](lang::Span span) {
            return has_phrase(program_.source.text(span), text);
        };
        for (lang::CallId id = code.statement_of(op).call; id != lang::kNoCall;
             id = code.calls[index_of(id)].caller) {
            if (has_it(code.calls[index_of(id)].site)) return true;
        }
        return has_it(code.statement_of(op).span);
    }

    [[nodiscard]] bool is_past(ThreadId who, std::string_view text) const {
        const lang::Routine& code = view_.code(who);
        if (belongs_to(code, view_.op(who), text)) return false;
        const std::span<const Step> past = scope_.run.past();
        const auto last = std::find_if(past.rbegin(), past.rend(), [&](const Step& step) {
            return step.move.thread == who && step.move.runs_op() &&
                   belongs_to(code, *step.op, text);
        });
        // Going round a loop puts it ahead again.
        return last != past.rend() && last->op < &view_.op(who);
    }

    [[nodiscard]] std::uint32_t section_mask(const Formula& call) const {
        if (call.operands.size() < 2) return UINT32_MAX;
        const auto found = std::ranges::find(program_.sections, call.operands[1].name);
        return found == program_.sections.end() ? 0 : 1U << (found - program_.sections.begin());
    }

    /// Those that hold an object, or those that wait at it, from the head of the line.
    [[nodiscard]] std::vector<ThreadId> threads_at(vm::Cell object, bool holders) const {
        const CellView shown = view_cell(view_, object);
        if (holders && shown.figure == CellView::Figure::Permits)
            return in_order(permit_holders(scope_.run, view_.layout().address(object)));
        std::vector<ThreadId> found;
        for (const ThreadRow& row : shown.rows) {
            if (row.holds == holders)
                found.insert(found.end(), row.threads.begin(), row.threads.end());
        }
        return found;
    }

    [[nodiscard]] Known about_both(Query which, ThreadId who, const Formula& object) const {
        const std::optional<vm::Cell> found = cell(object);
        if (!found || (which == Query::Seen && scope_.hides_values)) return std::nullopt;
        if (which == Query::Seen)
            return vm::memory::seen_by(view_, who, view_.layout().address(*found));
        const std::vector<ThreadId> line = threads_at(*found, which == Query::Holds);
        const auto place = std::ranges::find(line, who);
        if (which != Query::Place) return place != line.end();
        return place == line.end() ? -1 : place - line.begin();
    }

    [[nodiscard]] Known about_thread(const Formula& call) const {
        const std::optional<ThreadId> who = thread(call.operands[0]);
        if (!who) return std::nullopt;
        const lang::Op& op = view_.op(*who);
        switch (call.query) {
            case Query::Inside:
                return ((op.critical_sections | op.reading_sections) & section_mask(call)) != 0;
            case Query::Reading: return (op.reading_sections & section_mask(call)) != 0;
            case Query::Finished: return view_.finished(*who);
            case Query::Waiting: return wait_of(scope_.run, *who).has_value();
            case Query::At: return belongs_to(view_.code(*who), op, call.operands[1].name);
            case Query::Past: return is_past(*who, call.operands[1].name);
            case Query::Buffered: return static_cast<Word>(vm::memory::buffered(view_, *who));
            case Query::Midway: return is_in_mid_statement(scope_.run, *who, op);
            case Query::Priority:
                return view_.machine().has_priorities()
                           ? vm::scheduling::effective_priority(view_, *who)
                           : 0;
            case Query::Progress:
                return std::ranges::count_if(scope_.run.past(), [&](const Step& step) {
                    return step.move.thread == *who && step.result.progress;
                });
            default: return about_both(call.query, *who, call.operands[1]);
        }
    }

    [[nodiscard]] Known about_object(const Formula& call) const {
        const std::optional<vm::Cell> object = cell(call.operands[0]);
        if (!object) return std::nullopt;
        if (call.query == Query::Item) {
            const std::vector<Word> items = view_cell(view_, *object).items;
            const auto place = static_cast<std::uint64_t>(value(call.operands[1]).value_or(-1));
            return place < items.size() && !scope_.hides_values ? Known(items[place])
                                                                : std::nullopt;
        }
        const std::vector<ThreadId> threads = threads_at(*object, call.query == Query::Owner);
        if (call.query == Query::Waiters) return std::ssize(threads);
        return threads.empty() ? -1 : static_cast<Word>(threads.front());
    }

    [[nodiscard]] Known query(const Formula& call) const {
        if (call.query == Query::Failed) return !scope_.hides_values && scope_.has_failed;
        if (call.query >= Query::Owner && call.query <= Query::Item) return about_object(call);
        if (call.query < Query::Min) return about_thread(call);
        const Known a = value(call.operands[0]);
        const Known b = value(call.operands[1]);
        if (!a || !b) return std::nullopt;
        if (call.query == Query::Min) return std::min(*a, *b);
        if (call.query == Query::Max) return std::max(*a, *b);
        const double angle = static_cast<double>(*a % 360) * std::numbers::pi / 180;
        return std::lround((call.query == Query::Sin ? std::sin(angle) : std::cos(angle)) *
                           static_cast<std::int32_t>(*b));
    }

    const FormulaScope& scope_;
    vm::View view_;
    const lang::Program& program_;
};

}  // namespace

std::optional<Word> value_of(const level::Formula& formula, const FormulaScope& scope) {
    return FormulaReader(scope).value(formula);
}

std::optional<vm::Cell> cell_of(const level::Formula& formula, const FormulaScope& scope) {
    return FormulaReader(scope).cell(formula);
}

}  // namespace interleave::game
