#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <utility>
#include <vector>

#include "native/memory/blocks.hpp"
#include "native/memory/location.hpp"

namespace interleave::native {

/// A value, and where it is from or for.
struct Logged {
    Location at;
    Word value = 0;
};

/// A CPU cannot be told when to flush, so a script's store buffer is kept in software.
class StoreBuffer {
public:
    void add(const Location& at, vm::Contents value) { pending_.emplace_back(at, value); }

    /// What its thread reads where memory holds `value`.
    [[nodiscard]] vm::Contents seen_at(const Location& at, vm::Contents value) const {
        for (const auto& [to, stored] : pending_) {
            for (Word byte = 0; byte < size_of(at.scalar); ++byte) {
                const Word source = at.name + byte - to.name;
                if (source < 0 || source >= size_of(to.scalar)) continue;
                const auto place = [](Word number) {
                    return vm::address_in({}, static_cast<std::uint32_t>(number), 1);
                };
                value = merge(value, place(byte), extract(stored, place(source)));
            }
        }
        return {from_bits(value.bits, at.scalar), from_bits(value.unwritten, at.scalar)};
    }

    /// A store to a block that is gone is lost.
    void flush(std::size_t entry, const Blocks& blocks) {
        auto [at, value] = pending_[entry];
        pending_.erase(std::next(pending_.begin(), static_cast<std::ptrdiff_t>(entry)));
        if (lang::is_pointer(at.name)) {
            const Reached reached = blocks.reach(at.name, size_of(at.scalar), true);
            if (reached.cause != vm::Cause::None) return;
            at = reached.storage->location(reached.offset, at.name, at.scalar);
        }
        store_contents(at, value);
    }

private:
    std::vector<std::pair<Location, vm::Contents>> pending_;
};

}  // namespace interleave::native
