#include "game/repair/leaks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <vector>

#include "game/repair/refusal.hpp"
#include "game/words/names.hpp"
#include "lang/program/value_text.hpp"

namespace interleave::game {
namespace {

struct HeapBlock {
    lang::BlockId id{};
    bool is_lost = true;
};

bool allocates(const lang::Program& program) {
    return std::ranges::contains(program.sites, lang::Site::Kind::Heap, &lang::Site::kind);
}

/// It is taken just before an exit, while `main` still has its locals. A thread that would be cut
/// short there finishes in another run.
bool is_ending(const Behaviour& runs, Behaviour::Node node) {
    const vm::View view = runs.view(node);
    const vm::ThreadSet left = view.unfinished();
    return left.size() == 1 && view.op(left.front()).code == lang::OpCode::Exit;
}

/// By node.
std::vector<bool> find_endings(const Behaviour& runs) {
    std::vector<bool> endings(runs.size());
    for (const Behaviour::Edge& edge : runs.edges()) {
        if (!runs.edges(edge.to).empty()) continue;
        if (runs.view(edge.from).op(edge.move.thread).code == lang::OpCode::Exit) {
            endings[edge.from] = is_ending(runs, edge.from);
        } else if (runs.machine().is_finished(runs.view(edge.to).state())) {
            endings[edge.to] = true;
        }
    }
    return endings;
}

std::vector<HeapBlock> heap_of(const vm::View& view) {
    std::vector<HeapBlock> heap;
    std::vector<std::span<const Word>> pending{view.state().first(view.layout().size())};
    const auto words_of = [&](const vm::Block& block) {
        return view.state().subspan(block.start, block.words());
    };
    const vm::BlockTable table(view.state());
    for (std::size_t row = 0; row < table.size(); ++row) {
        const lang::Site* site = view.machine().program().find_site(table[row].id);
        if (site != nullptr && site->kind == lang::Site::Kind::Heap) {
            heap.push_back({table[row].id});
        } else {
            pending.push_back(words_of(table[row]));
        }
    }
    while (!pending.empty()) {
        const std::span<const Word> words = pending.back();
        pending.pop_back();
        for (const Word word : words) {
            const auto block = std::ranges::find(heap, lang::block_of(word), &HeapBlock::id);
            if (block == heap.end() || !block->is_lost) continue;
            block->is_lost = false;
            pending.push_back(words_of(*view.find_block(word)));
        }
    }
    return heap;
}

Leftovers count(std::span<const HeapBlock> heap, const Atlas& atlas) {
    Leftovers left;
    for (const HeapBlock& block : heap) {
        left.lost += block.is_lost ? 1 : 0;
        ++left.unfreed[atlas.kind_of(site_of(block.id))];
    }
    return left;
}

}  // namespace

std::optional<Leftovers> most_left_over(const Behaviour& runs, const Atlas& atlas) {
    Leftovers most;
    if (!allocates(runs.machine().program())) return most;
    for (const Deed& deed : runs.distinct_deeds()) {
        if (deed.kind == Deed::Kind::Operation && deed.op->code == lang::OpCode::Free)
            most.unfreed.try_emplace(atlas.kind_of(site_of(lang::block_of(deed.value))));
    }
    most.unfreed.erase("");
    const std::vector<bool> endings = find_endings(runs);
    for (Behaviour::Node node = 0; node < runs.size(); ++node) {
        if (!endings[node]) continue;
        Leftovers left = count(heap_of(runs.view(node)), atlas);
        most.lost = std::max(most.lost, left.lost);
        for (auto& [kind, blocks] : most.unfreed) blocks = std::max(blocks, left.unfreed[kind]);
    }
    return std::ranges::contains(endings, true) ? std::optional(most) : std::nullopt;
}

void check_leaks(const Leftovers& allowed, bool counts_new_kinds, const Behaviour& repair,
                 const Atlas& atlas) {
    const lang::Program& program = repair.machine().program();
    if (!allocates(program)) return;
    const std::vector<bool> endings = find_endings(repair);
    HeapBlock leaked;
    const Behaviour::Trail trail = repair.search([&](Behaviour::Node node) {
        if (!endings[node]) return false;
        std::vector<HeapBlock> heap = heap_of(repair.view(node));
        std::erase_if(heap, [&](const HeapBlock& block) {
            return !counts_new_kinds && atlas.kind_of(site_of(block.id)).empty();
        });
        std::ranges::stable_partition(heap, &HeapBlock::is_lost);
        const Leftovers left = count(heap, atlas);
        return std::ranges::any_of(heap, [&](const HeapBlock& block) {
            leaked = block;
            const auto most = allowed.unfreed.find(atlas.kind_of(site_of(block.id)));
            return (block.is_lost && left.lost > allowed.lost) ||
                   (most != allowed.unfreed.end() && left.unfreed.at(most->first) > most->second);
        });
    });
    if (!trail.is_found) return;
    const lang::Span made = program.site(site_of(leaked.id)).span;
    throw RuleBroken(
        fmt::format("That leaks memory. In one run {}, from {}, is never freed{}.",
                    code_span(block_name(program, leaked.id)), program.line_text(made),
                    leaked.is_lost ? ", and nothing points to it any more"
                                   : ", where the original leaves fewer such blocks behind"),
        made, trail.schedule);
}

}  // namespace interleave::game
