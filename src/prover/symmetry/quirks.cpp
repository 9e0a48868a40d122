// Constant propagation, with a value for each twin in place of one.

#include "prover/symmetry/quirks.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <utility>

#include "lang/program/services.hpp"
#include "prover/symmetry/dead_locals.hpp"
#include "vm/facilities/threads.hpp"
#include "vm/library/console.hpp"
#include "vm/private_ops.hpp"

namespace interleave::prover {
namespace {

using lang::Op;
using lang::OpCode;
using lang::Operand;

/// One for each twin.
using Values = std::vector<Word>;
/// By slot. Any other holds what it would if the thread were another of the twins.
using Facts = std::map<std::uint32_t, Values>;

bool differ(const Values& values) {
    return std::ranges::adjacent_find(values, std::not_equal_to()) != values.end();
}

std::size_t operand_count(const Op& op) {
    return 4 + op.arguments.size();
}

const Operand& operand_at(const Op& op, std::size_t number) {
    switch (number) {
        case 0: return op.target.index;
        case 1: return op.a;
        case 2: return op.b;
        case 3: return op.guard.index;
        default: return op.arguments[number - 4];
    }
}

class QuirkFinder {
public:
    QuirkFinder(const vm::View& view, vm::ThreadSet threads, const SiteSet& renamed)
        : view_(view),
          renamed_(renamed),
          code_(view.code(threads.front())),
          dead_(code_),
          scratch_(view.state().begin(), view.state().end()) {
        for (const ThreadId thread : threads) twins_.push_back(thread);
    }

    std::optional<std::vector<Quirks>> run() {
        // What was read from a cell is no constant once the cell is seen to be written.
        for (std::size_t known = SIZE_MAX; known != cells_.size();) {
            known = cells_.size();
            if (!propagate()) return std::nullopt;
        }
        return gather();
    }

private:
    template <typename Make>
    [[nodiscard]] Values for_each_twin(const Make& make) const {
        Values values;
        for (const ThreadId twin : twins_) values.push_back(make(twin));
        return values;
    }
    [[nodiscard]] const Op& op_of(ThreadId twin, lang::Pc pc) const {
        return view_.code(twin).ops[pc];
    }
    /// A pointer whose name the search changes is not the same word from one state to the next.
    [[nodiscard]] bool are_steady(const Values& values) const {
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (may_be_renamed(view_.machine().program(), renamed_, values[i]) ||
                namesake_of(view_.machine().program(), values[i]) == twins_[i])
                return false;
        }
        return true;
    }

    [[nodiscard]] std::optional<Values> value_of(lang::Pc pc, std::size_t operand,
                                                 const Facts& facts) const {
        const Operand& first = operand_at(code_.ops[pc], operand);
        if (!first.in_frame())
            return for_each_twin(
                [&](ThreadId twin) { return operand_at(op_of(twin, pc), operand).value; });
        const auto found = facts.find(static_cast<std::uint32_t>(first.value));
        return found != facts.end() ? std::optional(found->second) : std::nullopt;
    }

    /// Puts a twin at the op, with what is known in its frame.
    Word* pose(ThreadId twin, lang::Pc pc, const Facts& facts) {
        const vm::ThreadLayout& layout = view_.layout().thread(twin);
        scratch_[layout.base + index_of(vm::Field::Pc)] = static_cast<Word>(pc);
        Word* const frame = &scratch_[layout.frame];
        std::fill_n(frame, code_.frame_size(), 0);
        for (const auto& [slot, values] : facts)
            frame[slot] = values[index_of(twin) - index_of(twins_.front())];
        return frame;
    }

    bool propagate() {
        facts_.assign(code_.ops.size(), std::nullopt);
        is_own_access_.assign(code_.ops.size(), false);
        constants_.clear();
        Facts start;
        for (std::uint32_t slot = 0; slot < code_.frame_size(); ++slot) {
            Values values = for_each_twin([&](ThreadId twin) { return view_.frame(twin)[slot]; });
            if (are_steady(values)) start.emplace(slot, std::move(values));
        }
        bool holds = flow(start, view_.pc(twins_.front()));
        while (holds && !pending_.empty())
            holds = visit(pending_.extract(pending_.begin()).value());
        return holds;
    }

    bool flow(Facts facts, lang::Pc pc) {
        const Op& op = code_.ops[pc];
        std::erase_if(facts, [&](const Facts::value_type& fact) {
            const auto& [slot, values] = fact;
            if (slot >= code_.local_slots)
                return (op.live_registers >> (slot - code_.local_slots) & 1U) == 0;
            return slot >= op.live_locals ||
                   (dead_.contains(pc, slot) && !lang::is_pointer(values.front()));
        });
        if (!facts_[pc]) {
            facts_[pc] = std::move(facts);
            pending_.insert(pc);
            return true;
        }
        Facts agreed;
        for (const Facts* side : {&facts, &*facts_[pc]}) {
            const Facts& other = side == &facts ? *facts_[pc] : facts;
            for (const auto& [slot, values] : *side) {
                if (other.contains(slot) && other.at(slot) == values) {
                    agreed.emplace(slot, values);
                } else if (differ(values) && !dead_.contains(pc, slot)) {
                    return false;
                }
            }
        }
        if (agreed.size() < facts_[pc]->size()) pending_.insert(pc);
        facts_[pc] = std::move(agreed);
        return true;
    }

    bool visit(lang::Pc pc) {
        const Op& op = code_.ops[pc];
        Facts facts = *facts_[pc];
        bool are_all_known = true;
        bool index_differs = false;
        bool rest_differs = false;
        for (std::size_t operand = 0; operand < operand_count(op); ++operand) {
            const std::optional<Values> values = value_of(pc, operand, facts);
            are_all_known = are_all_known && values;
            (operand == 0 ? index_differs : rest_differs) |= values && differ(*values);
        }
        const bool any_differs = index_differs || rest_differs;
        std::optional<Values> result;
        switch (op.code) {
            case OpCode::End: return true;
            case OpCode::Branch:
                if (!any_differs) break;
                result = are_all_known ? calculate(pc, facts) : std::nullopt;
                return result && !differ(*result) &&
                       flow(facts, static_cast<lang::Pc>(result->front()));
            case OpCode::Compute:
            case OpCode::Convert:
            case OpCode::Index:
            case OpCode::Expose:
            case OpCode::Self:
                if (are_all_known) result = calculate(pc, facts);
                if (any_differs && !result) return false;
                break;
            case OpCode::Service:
                if (any_differs && !only_prints(pc, facts)) return false;
                break;
            case OpCode::LocalLoad:
            case OpCode::LocalStore:
            case OpCode::LocalFill:
                if (any_differs || !forget(facts, op.a.value, op.extent)) return false;
                break;
            default:
                if (rest_differs || (index_differs && !access(pc, facts, result))) return false;
                // These keep copies of the frame.
                if ((op.code == OpCode::Call || op.code == OpCode::Return ||
                     has(op.code, lang::Trait::Transacts)) &&
                    !forget(facts, 0, code_.frame_size()))
                    return false;
        }
        if (op.result.present()) facts.erase(static_cast<std::uint32_t>(op.result.value));
        if (result && op.result.present()) {
            if (are_steady(*result)) {
                facts.emplace(op.result.value, std::move(*result));
            } else if (differ(*result)) {
                return false;
            }
        }
        return go_on(op, facts);
    }

    bool go_on(const Op& op, const Facts& facts) {
        if (op.code != OpCode::Return)
            return flow(facts, op.next) &&
                   (!has_alternative(op.code) || flow(facts, op.alternative));
        return std::ranges::all_of(code_.ops, [&](const Op& call) {
            return call.code != OpCode::Call || flow({}, call.next);
        });
    }

    /// False if any of those slots differs.
    static bool forget(Facts& facts, Word first, std::size_t count) {
        const auto begin = facts.lower_bound(static_cast<std::uint32_t>(first));
        const auto end = facts.lower_bound(static_cast<std::uint32_t>(first + count));
        const bool are_alike =
            std::none_of(begin, end, [](const auto& fact) { return differ(fact.second); });
        facts.erase(begin, end);
        return are_alike;
    }

    /// Of a Branch, where it goes. Empty if it fails or overflows for any.
    std::optional<Values> calculate(lang::Pc pc, const Facts& facts) {
        bool fails = false;
        Values values = for_each_twin([&](ThreadId twin) -> Word {
            const Op& op = op_of(twin, pc);
            Word* const frame = pose(twin, pc, facts);
            if (op.code == OpCode::Expose) return vm::exposed(op.a.read(frame), op.scalar);
            if (op.code == OpCode::Self) {
                const Word serial = view_.life(twin, vm::Life::Serial);
                return op.is(lang::Variant::AsNumber)
                           ? vm::threads::number_of(twin, serial)
                           : vm::threads::id_of(view_.machine().program(), twin, serial);
            }
            const vm::PrivateResult done = vm::run_private(op, frame);
            fails = fails || done.cause != vm::Cause::None || done.overflowed;
            return op.code == OpCode::Branch ? Word{done.next} : op.result.read(frame);
        });
        return fails ? std::nullopt : std::optional(std::move(values));
    }

    bool only_prints(lang::Pc pc, const Facts& facts) {
        const Op& op = code_.ops[pc];
        if (op.result.present() || static_cast<lang::Service>(op.extent) != lang::Service::Print)
            return false;
        const std::optional<Values> formats = value_of(pc, operand_count({}) + 1, facts);
        if (!formats || differ(*formats) || !lang::is_pointer(formats->front())) return false;
        // A number for a `*` would say how much of a string to read.
        const lang::BlockId format = lang::block_of(formats->front());
        const std::vector<std::string>& strings = view_.machine().program().strings;
        if (site_of(format) != lang::kStringSite || serial_of(format) >= strings.size() ||
            strings[serial_of(format)].contains('*'))
            return false;
        return std::ranges::all_of(twins_, [&](ThreadId twin) {
            pose(twin, pc, facts);
            const vm::console::Preview preview =
                vm::console::preview({view_.machine(), scratch_}, twin);
            return preview.does_nothing_else && preview.touches.empty();
        });
    }

    /// Of a place that differs from twin to twin.
    bool access(lang::Pc pc, const Facts& facts, std::optional<Values>& result) {
        const Op& op = code_.ops[pc];
        const bool writes = writes_memory(op.code);
        if ((!writes && !reads_memory(op.code)) || op.glued || has(op.code, lang::Trait::Transacts))
            return false;
        bool fails = false;
        const Values places = for_each_twin([&](ThreadId twin) {
            const Word* const frame = pose(twin, pc, facts);
            const lang::Place& place = op_of(twin, pc).target;
            const std::optional<vm::Address> cell = view_.address(frame, place);
            fails = fails || !cell ||
                    (view_.variable(place).is_indirect &&
                     view_.reach(frame, place, writes).cause != vm::Cause::None);
            return static_cast<Word>(cell.value_or(0));
        });
        if (fails) return false;
        is_own_access_[pc] = true;
        if (std::ranges::contains(cells_, places)) return true;
        (writes ? cells_ : constants_).push_back(places);
        if (writes) return true;
        result.emplace();
        for (const Word place : places) {
            const Word value = view_[static_cast<vm::Address>(place)];
            fails = fails || lang::is_unwritten(value);
            result->push_back(vm::is_located(place) ? from_bits(value, op.scalar) : value);
        }
        return !fails;
    }

    [[nodiscard]] std::optional<std::vector<Quirks>> gather() const {
        std::vector<Quirks> all(twins_.size());
        for (std::size_t i = 0; i < all.size(); ++i) {
            Quirks& own = all[i];
            own.places.resize(code_.ops.size());
            for (std::size_t pc = 0; pc < code_.ops.size(); ++pc) {
                own.places[pc].is_own_access = is_own_access_[pc];
                if (!facts_[pc]) continue;
                for (const auto& [slot, values] : *facts_[pc]) {
                    if (differ(values)) own.places[pc].slots.push_back({slot, values[i]});
                }
            }
            for (const Values& places : constants_) own.constants.push_back(places[i]);
            for (const Values& places : cells_) {
                const auto overlaps = [&](vm::Address other) {
                    return vm::overlap(other, places[i]);
                };
                if (std::ranges::any_of(own.cells, overlaps) ||
                    std::ranges::any_of(own.constants, overlaps))
                    return std::nullopt;
                own.cells.push_back(places[i]);
            }
        }
        return all;
    }

    const vm::View& view_;
    const SiteSet& renamed_;
    const lang::Routine& code_;
    DeadLocals dead_;
    vm::State scratch_;
    std::vector<ThreadId> twins_;
    /// By pc; empty where no twin can come.
    std::vector<std::optional<Facts>> facts_;
    std::set<lang::Pc> pending_;
    std::vector<bool> is_own_access_;
    std::vector<Values> cells_;
    std::vector<Values> constants_;
};

}  // namespace

std::optional<std::vector<Quirks>> find_quirks(const vm::View& view, vm::ThreadSet threads,
                                               const SiteSet& renamed) {
    return QuirkFinder(view, threads, renamed).run();
}

}  // namespace interleave::prover
