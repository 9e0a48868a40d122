#include "prover/reduced/hand_overs.hpp"

#include <algorithm>
#include <map>
#include <ranges>
#include <utility>

namespace interleave::prover {
namespace {

using Bits = std::uint64_t;

/// Plays acts on a table of bits. A column is a *mark*: one thread's reads, or its writes, of some
/// bytes. A row is a thread, or one of an object's last Gives, newest first. A bit is set if the
/// row may not come after all of the mark.
class Ordering {
public:
    Ordering(std::span<const Act> acts, std::size_t threads,
             const std::function<bool(vm::Address)>& is_in_doubt)
        : acts_(acts), threads_(threads), rows_(threads), marks_of_(acts.size(), kNoMark) {
        for (std::size_t i = 0; i < acts.size(); ++i) {
            const Act& act = acts[i];
            if (act.is_access() && is_in_doubt(act.key)) marks_of_[i] = mark_for(act);
            if (act.kind == Act::Kind::Take) {
                std::size_t& depth = objects_[act.address].depth;
                depth = std::max<std::size_t>(depth, act.detail + 1);
            }
        }
        for (Object& object : objects_ | std::views::values)
            object.row = std::exchange(rows_, rows_ + object.depth);
        width_ = (marks_.size() + 63) / 64;
    }

    [[nodiscard]] std::size_t table_size() const { return rows_ * width_; }
    /// A permit that was there from the start comes after nothing.
    [[nodiscard]] std::vector<Bits> first_table() const {
        std::vector<Bits> table(table_size(), ~Bits{0});
        std::fill_n(table.begin(), threads_ * width_, 0);
        return table;
    }

    void play(std::size_t first, std::size_t end, std::span<Bits> table) {
        table_ = table;
        for (std::size_t i = first; i < end; ++i) {
            const Act& act = acts_[i];
            const std::size_t own = index_of(act.thread);
            switch (act.kind) {
                case Act::Kind::Read:
                case Act::Kind::Write:
                    if (marks_of_[i] != kNoMark) access(act, marks_of_[i]);
                    break;
                case Act::Kind::Give: give(own, act.address); break;
                case Act::Kind::Take: follow(own, objects_.at(act.address).row + act.detail); break;
                case Act::Kind::Spawn: std::ranges::copy(row(own), row(act.detail).begin()); break;
                case Act::Kind::Join: follow(own, act.detail); break;
                case Act::Kind::Make: clear_marks(act.address); break;
                case Act::Kind::End: clear_objects(act.address); break;
            }
        }
    }

    [[nodiscard]] std::set<vm::Address> unordered() && { return std::move(unordered_); }

private:
    static constexpr std::uint32_t kNoMark = UINT32_MAX;

    struct Mark {
        const Act* example;
        /// All of its word's.
        const std::vector<std::uint32_t>* neighbours;
    };
    struct Object {
        std::size_t row = 0;
        std::size_t depth = 0;
    };

    /// The entries for the block that starts there.
    template <typename Map>
    [[nodiscard]] static auto in_block(const Map& map, vm::Address start) {
        return std::ranges::subrange(
                   map.lower_bound(start),
                   map.lower_bound(start + (vm::Address{1} << lang::kOffsetBits))) |
               std::views::values;
    }

    std::uint32_t mark_for(const Act& act) {
        std::vector<std::uint32_t>& neighbours = words_[act.address];
        for (const std::uint32_t mark : neighbours) {
            const Act& other = *marks_[mark].example;
            if (other.kind == act.kind && other.thread == act.thread && other.detail == act.detail)
                return mark;
        }
        marks_.push_back({&act, &neighbours});
        return neighbours.emplace_back(marks_.size() - 1);
    }

    [[nodiscard]] std::span<Bits> row(std::size_t number) const {
        return table_.subspan(number * width_, width_);
    }
    [[nodiscard]] static Bits bit_of(std::uint32_t mark) { return Bits{1} << mark % 64; }

    void follow(std::size_t later, std::size_t earlier) const {
        for (std::size_t i = 0; i < width_; ++i) row(later)[i] &= row(earlier)[i];
    }

    void access(const Act& act, std::uint32_t mark) {
        const std::size_t own = index_of(act.thread);
        for (const std::uint32_t earlier : *marks_[mark].neighbours) {
            const Act& other = *marks_[earlier].example;
            if ((row(own)[earlier / 64] & bit_of(earlier)) != 0 &&
                (other.detail & act.detail) != 0 &&
                (act.kind == Act::Kind::Write || other.kind == Act::Kind::Write))
                unordered_.insert(act.key);
        }
        for (std::size_t other = 0; other < rows_; ++other) {
            if (other != own) row(other)[mark / 64] |= bit_of(mark);
        }
    }

    /// It comes after the Give before it, too.
    void give(std::size_t own, vm::Address address) const {
        const auto found = objects_.find(address);
        if (found == objects_.end()) return;
        const auto [first, depth] = found->second;
        for (std::size_t older = first + depth - 1; older > first; --older)
            std::ranges::copy(row(older - 1), row(older).begin());
        follow(first, own);
    }

    // A block has nothing to do with the last one that had its name.
    void clear_marks(vm::Address block) const {
        for (const std::uint32_t mark : in_block(words_, block) | std::views::join) {
            for (std::size_t each = 0; each < rows_; ++each) row(each)[mark / 64] &= ~bit_of(mark);
        }
    }
    void clear_objects(vm::Address block) const {
        for (const Object& object : in_block(objects_, block))
            std::ranges::fill(table_.subspan(object.row * width_, object.depth * width_), ~Bits{0});
    }

    std::span<const Act> acts_;
    std::size_t threads_;
    std::size_t rows_;
    std::size_t width_ = 0;
    /// By act.
    std::vector<std::uint32_t> marks_of_;
    std::vector<Mark> marks_;
    std::map<vm::Address, std::vector<std::uint32_t>> words_;
    std::map<vm::Address, Object> objects_;
    std::span<Bits> table_;
    std::set<vm::Address> unordered_;
};

}  // namespace

HandOvers::Script HandOvers::add_script(std::span<const Act> acts) {
    acts_.insert(acts_.end(), acts.begin(), acts.end());
    starts_.push_back(acts_.size());
    return static_cast<Script>(starts_.size() - 2);
}

std::optional<std::set<vm::Address>> HandOvers::find_unordered(
    std::size_t threads, std::size_t nodes, const std::function<bool(vm::Address)>& is_in_doubt,
    std::size_t most_bytes) {
    Ordering ordering(acts_, threads, is_in_doubt);
    const std::size_t size = ordering.table_size();
    if (size * nodes > most_bytes / sizeof(Bits)) return std::nullopt;
    // The way to node 0 wraps round to the front.
    const auto place = [](const Arc& arc) { return Node{arc.from + 1}; };
    std::ranges::stable_sort(edges_, {}, place);
    std::vector<Bits> tables(size * nodes);
    const auto table_at = [&](Node node) { return std::span(tables).subspan(node * size, size); };
    // By place. They are taken in sweeps, so that a node mostly comes after those that lead to it.
    std::set<Node> changed{0};
    std::vector<bool> is_reached(nodes);
    const std::vector<Bits> first_table = ordering.first_table();
    std::vector<Bits> table(size);
    for (Node next = 0; !changed.empty();) {
        const auto found = changed.lower_bound(next);
        next = changed.extract(found != changed.end() ? found : changed.begin()).value();
        for (const Arc& arc : std::ranges::equal_range(edges_, next, {}, place)) {
            std::ranges::copy(
                arc.from == kNoNode ? std::span<const Bits>(first_table) : table_at(arc.from),
                table.begin());
            ordering.play(starts_[arc.script], starts_[arc.script + 1], table);
            if (arc.to == kNoNode) continue;
            Bits news = 0;
            for (auto [known, brought] : std::views::zip(table_at(arc.to), table)) {
                news |= brought & ~known;
                known |= brought;
            }
            if (news != 0 || !is_reached[arc.to]) changed.insert(arc.to + 1);
            is_reached[arc.to] = true;
        }
    }
    return std::move(ordering).unordered();
}

}  // namespace interleave::prover
