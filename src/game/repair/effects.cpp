#include "game/repair/effects.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <tuple>

#include "game/repair/refusal.hpp"
#include "game/words/names.hpp"
#include "vm/facilities/memory.hpp"

namespace interleave::game {
namespace {

using DeedKind = Deed::Kind;
using lang::OpCode;
using Memory = Behaviour::Memory;

constexpr const char* kRule = "A repair may make a thread wait, but its work must stay as it was.";

/// "`n++` (line 4 of the original)"
std::string original_statement(const vm::Machine& original, ThreadId thread, const lang::Op& op) {
    const lang::Program& program = original.program();
    if (op.code == OpCode::Repeat)
        return fmt::format("going round its loop (line {} of the original)",
                           program.line_of(op.span));
    lang::Span span = op.progress ? op.span : program.thread(thread).code.statement_of(op).span;
    if (program.source.text(span).ends_with(';')) --span.end;
    return fmt::format("{} (line {} of the original)", source_quote(original, span),
                       program.line_of(span));
}

/// What a deed is, in terms that hold for both programs.
std::tuple<std::string, DeedKind, std::string> gist_of(const lang::Program& program,
                                                       const Deed& deed) {
    std::string subject = deed.cell ? program.variable(deed.cell->variable).name : "";
    if (deed.kind == DeedKind::Milestone)
        subject = enters_section(deed.op->code) ? program.sections[deed.op->extent]
                                                : std::to_string(index_of(deed.op->code));
    return {program.thread(deed.thread).name, deed.kind, subject};
}

/// One thread of a repair, watched by its shadows.
class Watch {
public:
    Watch(const vm::Machine& original, ThreadId was, std::vector<Shadow> shadows,
          const std::set<VariableId>& known, const Behaviour& repair)
        : original_(original),
          was_(was),
          shadows_(std::move(shadows)),
          repair_(repair),
          repaired_(repair.machine().program()),
          thread_(*repaired_.find_thread(original.name_of(was))) {
        for (const lang::Variable& variable : repaired_.variables)
            originals_.push_back(original.program().find_variable(variable.name));
        for (const VariableId id : known) {
            const lang::Variable& variable = original.program().variable(id);
            const std::optional<VariableId> now = repaired_.find_variable(variable.name);
            for (std::uint32_t element = 0;
                 now && element < std::min(variable.length(), repaired_.variable(*now).length());
                 ++element)
                cells_.emplace(original.layout().address({id, element}),
                               repair.machine().layout().address({*now, element}));
        }
        Company start;
        for (const Shadow& shadow : shadows_) start.emplace_back(shadow.start());
        (void)remember(std::move(start));
    }

    void check() {
        if (const vm::View start = repair_.view(0);
            start.finished(thread_) && !repaired_.thread(thread_).handler) {
            Company company = *companies_.front();
            Sight sight;
            for (const auto& [was, now] : cells_) sight[was] = start[now];
            if (!follow(company, {DeedKind::Finish, thread_}, sight))
                throw RuleBroken(complaint_, place_);
        }
        const Behaviour::Trail trail = repair_.search(
            [&](Memory memory, const Behaviour::Edge& edge) { return observe(memory, edge); },
            [](Memory memory, Behaviour::Node) { return memory == kBroken; });
        if (trail.is_found) throw RuleBroken(complaint_, place_, trail.schedule);
    }

private:
    /// By shadow; empty for one that had too many places to follow.
    using Company = std::vector<std::optional<Shadow::Places>>;
    static constexpr Memory kBroken = UINT32_MAX;

    Memory remember(Company company) {
        const auto [entry, is_new] =
            numbers_.try_emplace(std::move(company), static_cast<Memory>(companies_.size()));
        if (is_new) companies_.push_back(&entry->first);
        return entry->second;
    }

    [[nodiscard]] std::optional<vm::Cell> original_cell(const Deed& deed) const {
        const std::optional<VariableId> variable =
            deed.cell ? originals_[index_of(deed.cell->variable)] : std::nullopt;
        if (!variable || deed.cell->element >= original_.program().variable(*variable).length())
            return std::nullopt;
        return vm::Cell{*variable, deed.cell->element};
    }

    /// Null unless it is a cell that the shadows can see.
    [[nodiscard]] const vm::Address* seen_address(const Deed& deed) const {
        const std::optional<vm::Cell> cell = original_cell(deed);
        const auto found = cell ? cells_.find(original_.layout().address(*cell)) : cells_.end();
        return found != cells_.end() ? &found->first : nullptr;
    }

    [[nodiscard]] bool matters(const Deed& deed) const {
        if (deed.thread != thread_) return false;
        if (deed.kind == DeedKind::Read || deed.kind == DeedKind::Write)
            return seen_address(deed) != nullptr;
        return std::ranges::any_of(shadows_,
                                   [&](const Shadow& shadow) { return is_for(shadow, deed); });
    }
    [[nodiscard]] bool is_for(const Shadow& shadow, const Deed& deed) const {
        const std::optional<vm::Cell> cell = original_cell(deed);
        return cell.has_value() == deed.cell.has_value() &&
               shadow.follows(deed.kind, deed.op, cell);
    }

    Memory observe(Memory memory, const Behaviour::Edge& edge) {
        const std::span<const Deed> deeds = repair_.deeds(edge);
        if (std::ranges::none_of(deeds, [&](const Deed& deed) { return matters(deed); }))
            return memory;
        const vm::View view = repair_.view(edge.from);
        key_.assign({Word{memory}});
        for (const auto& [was, now] : cells_)
            key_.push_back(vm::memory::seen_by(view, thread_, now));
        for (const Deed& deed : deeds) {
            if (deed.thread != thread_) continue;
            const lang::Op* first = repaired_.thread(thread_).code.ops.data();
            key_.insert(key_.end(),
                        {static_cast<Word>(deed.kind), deed.op != nullptr ? deed.op - first : 0,
                         deed.cell ? Word{deed.cell->element} : 0,
                         deed.cell ? static_cast<Word>(deed.cell->variable) : 0, deed.value});
        }
        const auto [answer, is_new] = answers_.try_emplace(key_);
        if (!is_new) return answer->second;
        Sight sight;
        for (const auto& [was, now] : cells_) sight[was] = key_[1 + sight.size()];
        Company company = *companies_[memory];
        for (const Deed& deed : deeds) {
            if (matters(deed) && !follow(company, deed, sight)) return answer->second = kBroken;
        }
        return answer->second = remember(std::move(company));
    }

    bool follow(Company& company, const Deed& deed, Sight& sight) {
        const vm::Address* address = seen_address(deed);
        if (deed.kind == DeedKind::Read) sight[*address] = deed.value;
        for (std::size_t i = 0; i < shadows_.size(); ++i) {
            if (company[i] && !shadows_[i].look(*company[i], sight)) company[i].reset();
            if (company[i] && deed.kind == DeedKind::Write)
                shadows_[i].note_write(*company[i], original_cell(deed)->variable);
            if (!company[i] || !is_for(shadows_[i], deed)) continue;
            Shadow::Places next =
                shadows_[i].after(*company[i], deed, original_cell(deed), repaired_, sight);
            if (next.empty()) {
                complain(shadows_[i], *company[i], deed, sight);
                return false;
            }
            company[i] = std::move(next);
        }
        if (deed.kind == DeedKind::Write) sight[*address] = deed.value;
        return true;
    }

    [[nodiscard]] std::string what_it_does(const Deed& deed) const {
        const vm::Machine& machine = repair_.machine();
        const std::string name = thread_name(machine, thread_);
        if (deed.kind == DeedKind::Finish) return name + " can finish";
        const std::string lead =
            fmt::format("On {}, {} ", repaired_.line_text(deed.op->span), name);
        if (deed.op->code == OpCode::Repeat)
            return lead + "can go round a loop that has no way out";
        if (deed.kind != DeedKind::Write)
            return lead + "can get to " + source_quote(machine, deed.op->span);
        const vm::Address address = machine.layout().address(*deed.cell);
        return lead + fmt::format("can set {} to {}", cell_name(machine, address),
                                  cell_value(machine, address, deed.value));
    }

    void complain(const Shadow& shadow, const Shadow::Places& places, const Deed& deed,
                  const Sight& sight) {
        place_ = deed.op != nullptr ? deed.op->span : repaired_.thread(thread_).code.span;
        const auto first_at = [&](const auto& fits) {
            const auto found =
                std::find_if(places.rbegin(), places.rend(),
                             [&](const Shadow::Place& place) { return fits(shadow.op_at(place)); });
            return found != places.rend() ? &*found : nullptr;
        };
        const Shadow::Place* owed = first_at(
            [&](const lang::Op& op) { return op.code != OpCode::End && shadow.stops_at(op); });
        const bool could_end =
            first_at([](const lang::Op& op) { return op.code == OpCode::End; }) != nullptr;
        const Shadow::Place* test =
            first_at([](const lang::Op& op) { return op.code == OpCode::Branch; });
        const lang::Op* op = owed != nullptr ? &shadow.op_at(*owed) : nullptr;
        std::string difference = ", which the original does not do there";
        if (op == nullptr && !could_end && test != nullptr && deed.kind != DeedKind::Write) {
            difference = ", while the original would still be waiting at " +
                         original_statement(original_, was_, shadow.op_at(*test));
        } else if (op != nullptr && deed.kind == DeedKind::Write && writes_memory(op->code)) {
            const std::optional<Word> value = shadow.value_written(*owed, sight);
            difference =
                fmt::format(", where {} would {}", original_statement(original_, was_, *op),
                            value && value != deed.value
                                ? "store " + cell_value(original_, *seen_address(deed), *value)
                                : "write somewhere else");
        } else if (op != nullptr && !could_end) {
            difference = fmt::format(" without {}{}", op->code == OpCode::Check ? "passing " : "",
                                     original_statement(original_, was_, *op));
        }
        const bool hides_waiting = deed.kind == DeedKind::Milestone && could_end;
        complaint_ = fmt::format("{}{}. {}", what_it_does(deed), difference,
                                 hides_waiting ? "That would only hide its waiting." : kRule);
    }

    const vm::Machine& original_;
    ThreadId was_;
    std::vector<Shadow> shadows_;
    const Behaviour& repair_;
    const lang::Program& repaired_;
    ThreadId thread_;
    /// By the repair's variable.
    std::vector<std::optional<VariableId>> originals_;
    /// From the original's address to the repair's.
    std::map<vm::Address, vm::Address> cells_;
    std::map<Company, Memory> numbers_;
    std::vector<const Company*> companies_;
    std::map<std::vector<Word>, Memory> answers_;
    std::vector<Word> key_;
    std::string complaint_;
    lang::Span place_;
};

}  // namespace

Effects::Effects(const vm::Machine& original, const std::set<std::string>& work,
                 std::vector<int> locked, const std::stop_token& stop)
    : original_(original), locked_(std::move(locked)) {
    const lang::Program& program = original.program();
    for (const std::string& name : work) work_.insert(*program.find_variable(name));
    for (const lang::Thread& thread : program.threads) {
        for (const lang::Op& op : thread.code.ops) {
            if (!std::ranges::binary_search(locked_, program.line_of(op.span))) continue;
            if (writes_memory(op.code)) work_.insert(op.target.variable);
            if (reads_memory(op.code)) known_.insert(op.target.variable);
        }
    }
    known_.insert(work_.begin(), work_.end());
    const Behaviour behaviour(original, stop);
    std::set<const lang::Op*> seen;
    for (const Deed& deed : behaviour.deeds()) {
        const bool counts = deed.kind == DeedKind::Write
                                ? work_.contains(deed.cell->variable)
                                : deed.kind >= DeedKind::Assertion && deed.kind <= DeedKind::Work;
        if (counts && seen.insert(deed.op).second) done_.push_back(deed);
    }
}

std::vector<Strand> Effects::strands_of(ThreadId thread) const {
    std::set<Strand> strands{{DeedKind::Milestone}};
    for (const VariableId variable : work_) strands.insert({DeedKind::Write, variable});
    for (const lang::Op& op : original_.program().thread(thread).code.ops) {
        const std::optional<DeedKind> kind = deed_of(op);
        if (kind && (kind != DeedKind::Operation ||
                     std::ranges::binary_search(locked_, original_.program().line_of(op.span))))
            strands.insert(
                {*kind, has_target(op.code) ? std::optional(op.target.variable) : std::nullopt});
    }
    return {strands.begin(), strands.end()};
}

void Effects::check_each_run(const Behaviour& repair) const {
    for (const ThreadId thread : original_.threads()) {
        std::vector<Shadow> shadows;
        for (const Strand strand : strands_of(thread))
            shadows.emplace_back(original_, thread, strand, work_, locked_);
        Watch(original_, thread, std::move(shadows), known_, repair).check();
    }
}

void Effects::check_nothing_is_lost(const Behaviour& repair) const {
    const lang::Program& repaired = repair.machine().program();
    std::set<std::tuple<const lang::Op*, DeedKind, std::optional<VariableId>>> seen;
    std::set<std::tuple<std::string, DeedKind, std::string>> gists;
    for (const Deed& deed : repair.deeds()) {
        if (seen.emplace(deed.op, deed.kind,
                         deed.cell ? std::optional(deed.cell->variable) : std::nullopt)
                .second)
            gists.insert(gist_of(repaired, deed));
    }
    for (const Deed& deed : done_) {
        if (gists.contains(gist_of(original_.program(), deed))) continue;
        throw RuleBroken(
            fmt::format("{} never gets to {} any more. {}", thread_name(original_, deed.thread),
                        original_statement(original_, deed.thread, *deed.op), kRule),
            repaired.thread(*repaired.find_thread(original_.name_of(deed.thread))).code.span);
    }
}

}  // namespace interleave::game
