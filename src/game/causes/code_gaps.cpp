#include "game/causes/code_gaps.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "game/picture/calls.hpp"

namespace interleave::game {
namespace {

constexpr std::size_t kPrivateOpsPeeked = 256;

std::vector<lang::Pc> pcs_after(const lang::Op& op) {
    if (op.code == lang::OpCode::End) return {};
    return has_alternative(op.code) ? std::vector{op.next, op.alternative} : std::vector{op.next};
}

bool is_noticeable(const lang::Op& op) {
    return !op.glued && !is_private(op.code);
}

std::vector<lang::Pc> noticeable_from(const lang::Routine& code, lang::Pc start) {
    std::vector<lang::Pc> found;
    std::set<lang::Pc> seen;
    for (std::vector<lang::Pc> pending{start}; !pending.empty();) {
        const lang::Pc pc = pending.back();
        pending.pop_back();
        if (!seen.insert(pc).second) continue;
        if (is_noticeable(code.ops[pc])) {
            found.push_back(pc);
        } else {
            for (const lang::Pc next : pcs_after(code.ops[pc])) pending.push_back(next);
        }
    }
    return found;
}

/// By pc: whether a thread can be there with something noticeable behind it, other than by an
/// endless loop that takes it back to its start.
std::vector<bool> under_way_in(const lang::Routine& code) {
    std::set<lang::Pc> opening;
    for (lang::Pc pc = code.entry; opening.insert(pc).second && !is_noticeable(code.ops[pc]) &&
                                   !has_alternative(code.ops[pc].code);)
        pc = code.ops[pc].next;
    std::vector<bool> reached(code.ops.size());
    std::vector<lang::Pc> pending;
    for (lang::Pc pc = 0; pc < code.ops.size(); ++pc) {
        if (is_noticeable(code.ops[pc])) pending.push_back(pc);
    }
    while (!pending.empty()) {
        const lang::Op& op = code.ops[pending.back()];
        pending.pop_back();
        for (const lang::Pc next : pcs_after(op)) {
            if (reached[next] || (op.code == lang::OpCode::Repeat && opening.contains(next)))
                continue;
            reached[next] = true;
            pending.push_back(next);
        }
    }
    return reached;
}

/// Where the calls that are open at an op begin, outermost first, and then its statement.
std::vector<std::uint32_t> trail_of(const lang::Routine& code, const lang::Op& op) {
    if (op.code == lang::OpCode::End) return {};
    const lang::Statement& statement = code.statement_of(op);
    std::vector<std::uint32_t> trail{statement.span.begin};
    for (lang::CallId id = statement.call; id != lang::kNoCall;
         id = code.calls[index_of(id)].caller) {
        if (!code.calls[index_of(id)].is_shared)
            trail.insert(trail.begin(), code.calls[index_of(id)].site.begin);
    }
    return trail;
}

bool is_idle_at(const lang::Op& op) {
    return !vm::may_starve_at(op) || op.code == lang::OpCode::Remainder;
}

}  // namespace

CodeGaps::CodeGaps(const lang::Program& program, bool within_sections)
    : within_sections_(within_sections) {
    std::map<std::tuple<std::vector<std::uint32_t>, std::uint32_t, lang::OpCode>, GapId> known;
    for (const lang::Thread& thread : program.threads) {
        const lang::Routine& code = thread.code;
        Route& route = routes_.emplace_back();
        route.is_under_way = under_way_in(code);
        for (lang::Pc pc = 0; pc < code.ops.size(); ++pc) {
            const lang::Op& op = code.ops[pc];
            route.ahead.push_back(noticeable_from(code, pc));
            std::optional<GapId>& gap = route.gaps.emplace_back();
            if (is_noticeable(op) && counts(op) && !is_idle_at(op) && route.is_under_way[pc])
                gap = known
                          .try_emplace({trail_of(code, op), op.span.begin, op.code},
                                       id_at<GapId>(known.size()))
                          .first->second;
        }
        add_places(program, code, route);
        for (const lang::Span function : functions_of(code)) {
            if (!std::ranges::contains(functions_, function)) functions_.push_back(function);
        }
    }
    count_ = known.size();
    std::ranges::sort(functions_, {}, &lang::Span::begin);
    // Nothing can be put before the line that a function opens on, and the library is not shown.
    const lang::Source& source = program.source;
    std::erase_if(places_, [&](const auto& entry) {
        const CodePlace place = entry.first;
        return std::ranges::none_of(functions_, [&](lang::Span function) {
            return place.line <= source.line_of(function.end - 1) &&
                   place.line >= source.line_of(function.begin) +
                                     (place.kind == CodePlace::Kind::Before ? 1 : 0);
        });
    });
}

void CodeGaps::add_places(const lang::Program& program, const lang::Routine& code,
                          const Route& route) {
    const auto lines_of = [&](lang::Pc pc) {
        std::vector<int> lines;
        for (const std::uint32_t offset : trail_of(code, code.ops[pc]))
            lines.push_back(program.source.line_of(offset));
        return lines;
    };
    const auto add = [&](CodePlace place, lang::Pc pc) {
        if (!counts(code.ops[pc])) return;
        std::set<GapId>& gaps = places_[place];
        for (const lang::Pc next : route.ahead[pc]) {
            if (route.gaps[next] && route.is_under_way[pc]) gaps.insert(*route.gaps[next]);
        }
    };
    const auto cross = [&](const std::vector<int>& from, lang::Pc to, bool is_under_way) {
        if (code.ops[to].glued) return;
        const std::vector<int> lines = lines_of(to);
        auto [left, line] = std::ranges::mismatch(from, lines);
        // The way back to the head of a loop does not pass above it.
        if (left != from.end() && line != lines.end() && *line < *left) ++line;
        for (; line != lines.end(); ++line) {
            const CodePlace place{*line, CodePlace::Kind::Before};
            is_under_way ? add(place, to) : void(places_[place]);
        }
    };
    cross({}, code.entry, false);
    if (code.can_finish()) places_[{program.source.line_of(code.span.end - 1)}];
    for (lang::Pc pc = 0; pc < code.ops.size(); ++pc) {
        const std::vector<int> lines = lines_of(pc);
        for (const lang::Pc next : pcs_after(code.ops[pc])) {
            cross(lines, next, route.is_under_way[pc] || is_noticeable(code.ops[pc]));
            if (!is_noticeable(code.ops[pc])) continue;
            for (const lang::Pc later : route.ahead[next]) {
                if (later <= pc || later == code.end()) continue;
                // Two ops of one function that lie on two lines have no line between them, though
                // the call of that function holds both.
                const std::vector<int> others = lines_of(later);
                const auto [own, other] = std::ranges::mismatch(lines, others);
                const auto depth = static_cast<std::size_t>(own - lines.begin());
                const bool parts_in_one_call = own != lines.end() && other != others.end() &&
                                               depth > 0 &&
                                               trail_of(code, code.ops[pc])[depth - 1] ==
                                                   trail_of(code, code.ops[later])[depth - 1];
                if (depth > 0 && !parts_in_one_call)
                    add({lines[depth - 1], CodePlace::Kind::Within}, later);
            }
        }
    }
}

std::optional<GapId> CodeGaps::gap_of(const vm::View& view, ThreadId thread) const {
    const Route& route = routes_[index_of(thread)];
    lang::Pc pc = view.pc(thread);
    if (!route.is_under_way[pc] || pc == view.code(thread).entry) return std::nullopt;
    if (route.ahead[pc].size() > 1) {
        vm::State state(view.state().begin(), view.state().end());
        view.machine().run_private_ops(state, thread, kPrivateOpsPeeked, false);
        pc = vm::View(view.machine(), state).pc(thread);
    }
    return route.ahead[pc].empty() ? std::nullopt : route.gaps[route.ahead[pc].front()];
}

}  // namespace interleave::game
