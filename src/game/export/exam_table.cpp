#include "game/export/exam_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <random>
#include <string_view>
#include <utility>

#include "game/picture/console_lines.hpp"
#include "game/picture/memory_picture.hpp"
#include "game/picture/step_groups.hpp"
#include "game/play/player_run.hpp"
#include "game/play/stepping.hpp"
#include "game/words/cell_view.hpp"
#include "game/words/step_text.hpp"
#include "game/words/waits.hpp"
#include "lang/program/value_text.hpp"
#include "vm/facilities/memory.hpp"

namespace interleave::game {
namespace {

/// More would not fit across a page.
constexpr std::size_t kMostColumns = 16;
constexpr std::string_view kNobody = "-";

/// By column, in the order of the program.
using Snapshot = std::vector<std::pair<std::string, std::string>>;

std::string joined(const std::vector<std::string>& items) {
    return items.empty() ? std::string(kNobody) : fmt::format("{}", fmt::join(items, ", "));
}

template <class Threads>
std::string joined_names(const vm::Machine& machine, const Threads& threads) {
    std::vector<std::string> names;
    names.reserve(threads.size());
    for (const ThreadId thread : threads) names.push_back(machine.name_of(thread));
    return joined(names);
}

void add_thing(const vm::Machine& machine, const std::string& name, const std::string& value,
               const std::vector<ThreadRow>& rows, Snapshot& into) {
    if (!value.empty()) into.emplace_back(name, value);
    for (const ThreadRow& row : rows)
        into.emplace_back(name + " " + row.label, joined_names(machine, row.threads));
}

void add_memory(const Run& run, Snapshot& into) {
    const vm::Machine& machine = run.machine();
    if (plays_as_c(machine)) {
        for (const Box& box : picture_memory(run).boxes) {
            if (box.kind == Box::Kind::Handle) continue;
            for (const BoxRow& row : box.rows) {
                for (const BoxValue& value : row.values) {
                    if (row.kind == BoxRow::Kind::Values)
                        add_thing(machine, value.name,
                                  box.death ? "gone" : (value.is_implied ? "" : value.text),
                                  value.threads, into);
                }
            }
        }
        return;
    }
    const std::vector<lang::Variable>& variables = machine.program().variables;
    for (std::size_t i = 0; i < variables.size(); ++i) {
        for (std::uint32_t element = 0; !variables[i].is_hidden && element < variables[i].length();
             ++element) {
            const vm::Cell cell{id_at<VariableId>(i), element};
            const CellView shown = view_cell(run.view(), cell);
            add_thing(machine, machine.name_of(cell), shown.is_implied ? "" : shown.value,
                      shown.rows, into);
        }
    }
}

Snapshot snapshot_of(const Run& run) {
    const vm::Machine& machine = run.machine();
    const vm::View view = run.view();
    Snapshot all;
    add_memory(run, all);
    std::vector<std::string> items;
    for (const ThreadId thread : machine.threads()) {
        items.clear();
        for (std::size_t entry = 0; entry < vm::memory::buffered(view, thread); ++entry) {
            const vm::PendingStore store = vm::memory::pending_store(view, thread, entry);
            items.push_back(fmt::format("{} = {}", machine.name_at(store.address),
                                        cell_value(machine, store.address, store.value)));
        }
        all.emplace_back(machine.name_of(thread) + " store buffer", joined(items));
    }
    all.emplace_back("in sleep()", joined_names(machine, view.sleepers(vm::QueueKey::Sleep)));
    items.clear();
    for (const ThreadId thread : machine.threads()) {
        if ((view.op(thread).critical_sections | view.op(thread).reading_sections) != 0)
            items.push_back(machine.name_of(thread));
    }
    all.emplace_back("in a section", joined(items));
    items.clear();
    for (const ConsoleLine& line : console_lines(run)) items.push_back(line.text);
    all.emplace_back("printed", joined(items));
    return all;
}

/// Of a thread that has stopped in the middle of a statement.
std::string registers_of(const Run& run, ThreadId thread) {
    const vm::View view = run.view();
    std::vector<std::string> registers;
    for (std::uint32_t number = 0; number < view.code(thread).registers; ++number) {
        if ((view.op(thread).live_registers >> number & 1U) != 0)
            registers.push_back(
                fmt::format("r{} = {}", number + 1,
                            view.frame(thread)[view.code(thread).local_slots + number]));
    }
    return joined(registers);
}

ExamTable::Row row_for(const Run& run, const StepGroup& group, std::size_t first) {
    const Step& step = run.steps()[group.first];
    const std::size_t last = group.first + group.count;
    const StepText opening = describe_step(run, group.first);
    std::string action = group_label(run, group);
    if (!step.move.runs_op()) {
        action = opening.action;
    } else if (plays_as_c(run.machine()) && !group.is_resumed && !group.is_broken_off) {
        const lang::Program& program = run.machine().program();
        action = lang::single_line(
            program.source.text(program.thread(step.move.thread).code.statement_of(*step.op).span));
    } else if (group.count > 1 && (group.is_resumed || group.is_broken_off) &&
               !plays_as_c(run.machine())) {
        // A part of a statement must be spelt out, for it to be worked out.
        std::vector<std::string> ops;
        for (std::size_t i = group.first; i < last; ++i)
            ops.push_back(describe_step(run, i).action);
        action = fmt::format("{}", fmt::join(ops, "; "));
    }
    if (opening.line > 0)
        action = fmt::format("{} {}: {}", first < group.first ? "on to line" : "line", opening.line,
                             action);
    return {first + 1 == last ? std::to_string(last) : fmt::format("{}-{}", first + 1, last),
            run.machine().name_of(step.move.thread),
            action,
            {}};
}

}  // namespace

ExamTable exam_table(const Run& run) {
    constexpr const char* kRegisters = "its registers";
    const std::vector<StepGroup> groups = group_steps(run, run.cursor());
    Run walker = run;
    walker.go_to(0);
    ExamTable table{{}, {{"", "", "at the start", {}}}};
    std::vector<Snapshot> snapshots{snapshot_of(walker)};
    std::size_t first = 0;
    for (const StepGroup& group : groups) {
        const ThreadId thread = run.steps()[group.first].move.thread;
        walker.go_to(group.first + group.count);
        Snapshot now = snapshot_of(walker);
        // C has many statements that touch nothing shared; each goes with the row after it.
        const bool goes_on =
            &group != &groups.back() && run.steps()[walker.cursor()].move.thread == thread;
        if (plays_as_c(run.machine()) && goes_on && now == snapshots.back()) continue;
        if (!plays_as_c(run.machine())) now.emplace_back(kRegisters, registers_of(walker, thread));
        table.rows.push_back(row_for(walker, group, std::exchange(first, walker.cursor())));
        snapshots.push_back(std::move(now));
    }
    const auto value_in = [](const Snapshot& snapshot, const std::string& column) {
        const auto found = std::ranges::find(snapshot, column, &Snapshot::value_type::first);
        return found == snapshot.end() ? std::string(kNobody) : found->second;
    };
    for (const Snapshot& snapshot : snapshots) {
        for (const auto& [column, value] : snapshot) {
            if (value != value_in(snapshots.front(), column) &&
                std::ranges::count(table.columns, column) == 0)
                table.columns.push_back(column);
        }
    }
    // If there are too many, those that change most often stay.
    std::ranges::stable_sort(table.columns, std::greater(), [&](const std::string& column) {
        std::size_t changes = 0;
        for (std::size_t i = 1; i < snapshots.size(); ++i)
            changes += value_in(snapshots[i], column) != value_in(snapshots[i - 1], column) ? 1 : 0;
        return changes;
    });
    table.left_out = table.columns.size() - std::min(table.columns.size(), kMostColumns);
    table.columns.resize(table.columns.size() - table.left_out);
    const Snapshot& order = snapshots.back();
    std::ranges::stable_sort(table.columns, {}, [&](const std::string& column) {
        return std::ranges::find(order, column, &Snapshot::value_type::first);
    });
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
        for (const std::string& column : table.columns)
            table.rows[i].answers.push_back(value_in(snapshots[i], column));
    }
    return table;
}

Run run_for_an_exam(const vm::Machine& machine) {
    constexpr int kTries = 20;
    const int statements = plays_as_c(machine) ? 120 : 18;
    std::mt19937 random(1);
    Run best(machine);
    std::size_t most_waits = 0;
    for (int attempt = 0; attempt < kTries; ++attempt) {
        PlayerRun play(machine, {});
        std::size_t waits = 1;
        for (int taken = 0; taken < statements && !play.is_over(); ++taken) {
            const vm::Move move = play.run().moves()[random() % play.run().moves().size()];
            move == vm::Move{move.thread} ? play.step(move.thread) : play.make(move);
            if (!play.question().empty()) play.answer(0);
            waits += all_waits(play.run()).size();
        }
        if (waits > most_waits) best = play.run();
        most_waits = std::max(most_waits, waits);
    }
    return best;
}

}  // namespace interleave::game
