#pragma once

#include <bit>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <vector>

#include "lang/program/unwritten.hpp"
#include "vm/memory/address.hpp"

/// Memory of which some bytes may never have been written. Shared with real threads.
namespace interleave::vm {

/// Up to eight bytes. An unwritten one holds its lang::OriginId, and is all ones in `unwritten`.
struct Contents {
    Word bits = 0;
    Word unwritten = 0;

    /// Of a word that is wholly written, or wholly unwritten.
    [[nodiscard]] static constexpr Contents of(Word value) {
        constexpr std::uint64_t kEachByte = 0x0101010101010101;
        if (!lang::is_unwritten(value)) return {value, 0};
        return {static_cast<Word>(kEachByte * index_of(lang::origin_of(value))), -1};
    }
    /// Wholly unwritten, if any of it is.
    [[nodiscard]] constexpr Word value() const {
        if (unwritten == 0) return bits;
        const int shift = std::countr_zero(static_cast<std::uint64_t>(unwritten));
        return lang::unwritten_from(static_cast<lang::OriginId>(bits >> shift & UINT8_MAX));
    }
    auto operator<=>(const Contents&) const = default;
};

[[nodiscard]] constexpr Contents extract(Contents word, Address address) {
    return {extract(word.bits, address), extract(word.unwritten, address)};
}
[[nodiscard]] constexpr Contents merge(Contents word, Address address, Contents value) {
    return {merge(word.bits, address, value.bits), merge(word.unwritten, address, value.unwritten)};
}

/// Numbers the values that are written in part, such as a struct's last member and its padding, so
/// that one word can carry them from a load to a store. Any number of threads may use it.
class PartialValues {
public:
    /// The word for the low `size` bytes, some of which are unwritten. Empty if there is no room.
    [[nodiscard]] std::optional<Word> pack(Contents value, std::uint32_t size);
    [[nodiscard]] Contents unpack(Word value) const {
        return lang::is_unwritten(value) && lang::part_of(value) != 0 ? look_up(value)
                                                                      : Contents::of(value);
    }
    void clear();

private:
    [[nodiscard]] Contents look_up(Word value) const;

    mutable std::mutex mutex_;
    std::vector<Contents> values_;
    std::map<Contents, std::uint32_t> parts_;
};

}  // namespace interleave::vm
