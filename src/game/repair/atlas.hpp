#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "level/repair_parts.hpp"
#include "vm/view.hpp"

namespace interleave::game {

using level::PartId;
using level::PartSet;

/// Where a cell is, as a pointer of the original's would say it: a variable of the original or a
/// block of the repair, and an offset by the original's layout of the type.
using Spot = Word;
/// Stands for any pointer that is not null. No program holds one to a call stack.
constexpr Spot kSomewhere = lang::pointer_to(lang::block_at(lang::kCallStackSite));

/// Of the blocks that each `malloc` was seen to make.
using BlockSizes = std::map<lang::SiteId, std::uint32_t>;

/// The memory of one version of a program, in the original's terms. Structs are paired by name and
/// so are their members, so a repair may add to them, reorder them, or take a variable's address.
class Atlas {
public:
    /// One number, pointer or object.
    struct Cell {
        Spot spot = 0;
        PartId part{};
        lang::Type type{};
        lang::Scalar scalar{};
        vm::Address address = 0;
    };

    /// Both must outlive it. A block with no type is known by its size.
    Atlas(const lang::Program& original, const vm::Machine& machine, const BlockSizes& sizes = {});

    [[nodiscard]] const vm::Machine& machine() const { return machine_; }
    /// The original's.
    [[nodiscard]] const level::Parts& parts() const { return parts_; }
    /// Those of them that this version has.
    [[nodiscard]] const PartSet& parts_here() const { return parts_here_; }
    /// The cell that the first byte is in; empty if the original has nothing like it.
    [[nodiscard]] std::optional<Cell> cell_at(vm::Address address) const;
    [[nodiscard]] Cell cell_of(vm::Cell cell) const;
    /// What the original calls a site's blocks; empty if it has none like them.
    [[nodiscard]] const std::string& kind_of(lang::SiteId site) const {
        return sites_[index_of(site)].kind;
    }

    /// A pointer becomes a Spot, or kSomewhere.
    [[nodiscard]] Word translated(Word value) const;
    /// With its constants translated.
    [[nodiscard]] lang::Routine translated(lang::Routine code) const;
    [[nodiscard]] Word value_in(const Cell& cell, Word bits) const {
        return translated(lang::as_scalar(bits, cell.scalar));
    }

private:
    friend class Lens;
    class Mapper;

    struct Leaf {
        std::uint32_t offset = 0;
        std::uint32_t size = 0;
        std::uint32_t original_offset = 0;
        PartId part{};
        lang::Type type{};
        lang::Scalar scalar{};
    };
    /// Of each element of a variable or a block.
    struct Shape {
        std::string kind;
        /// Of a variable.
        std::optional<lang::BlockId> root;
        std::uint32_t size = 1;
        std::uint32_t original_size = 1;
        /// By offset.
        std::vector<Leaf> leaves;
    };

    [[nodiscard]] static Cell cell_in(lang::BlockId block, const Shape& shape,
                                      std::uint32_t element, const Leaf& leaf);

    const vm::Machine& machine_;
    level::Parts parts_;
    PartSet parts_here_;
    std::vector<Shape> variables_;
    std::vector<Shape> sites_;
};

/// A cell with its value, in the original's terms.
struct Seen : Atlas::Cell {
    Word value = 0;
};
/// By spot.
using Sight = std::vector<Seen>;

/// Null if it is not there.
[[nodiscard]] const Seen* seen_at(const Sight& sight, Spot spot);

/// Reads some of the parts out of states.
class Lens {
public:
    Lens(const Atlas& atlas, PartSet parts);

    /// With a thread, as it sees them through its store buffer. Overwrites `into`.
    void look(const vm::View& view, std::optional<ThreadId> thread, Sight& into) const;

private:
    void add_cells(lang::BlockId block, std::uint32_t bytes, Sight& into) const;

    const Atlas& atlas_;
    PartSet parts_;
    /// The cells of variables.
    Sight lasting_;
    /// By site: its blocks come and go, and hold some of the parts. Empty if none does.
    std::vector<bool> passing_;
};

}  // namespace interleave::game
