#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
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
    void add(const Logged& store) { pending_.push_back(store); }

    /// What its thread reads where memory holds `value`.
    [[nodiscard]] Word seen_at(const Location& at, Word value) const {
        for (const Logged& store : pending_) {
            auto bits = static_cast<std::uint64_t>(value);
            for (Word byte = 0; byte < size_of(at.scalar); ++byte) {
                const Word source = at.name + byte - store.at.name;
                if (source < 0 || source >= size_of(store.at.scalar)) continue;
                bits &= ~(std::uint64_t{0xFF} << 8 * byte);
                bits |= (static_cast<std::uint64_t>(store.value) >> 8 * source & 0xFFU) << 8 * byte;
            }
            value = from_bits(static_cast<Word>(bits), at.scalar);
        }
        return value;
    }

    /// A store to a block that is gone is lost.
    void flush(std::size_t entry, const Blocks& blocks) {
        auto [at, value] = pending_[entry];
        pending_.erase(std::next(pending_.begin(), static_cast<std::ptrdiff_t>(entry)));
        if (lang::is_pointer(at.name)) {
            const Reached reached = blocks.reach(at.name, size_of(at.scalar), true);
            if (reached.cause != vm::Cause::None) return;
            at.address = reached.storage->at(reached.offset);
        }
        store_to(at, value);
    }

private:
    std::vector<Logged> pending_;
};

}  // namespace interleave::native
