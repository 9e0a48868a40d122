#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "lang/ids.hpp"
#include "vm/memory/address.hpp"

namespace interleave::vm {

/// Everything that can change, as one flat run of words: copy, compare and hash it as bytes.
/// Layout says which word is what; the blocks of addressed memory, and their table, follow those.
/// Equal situations have equal words.
using State = std::vector<Word>;

/// A set of threads, iterated in order.
class ThreadSet {
public:
    struct Iterator {
        std::uint64_t bits;
        ThreadId operator*() const { return static_cast<ThreadId>(std::countr_zero(bits)); }
        void operator++() { bits &= bits - 1; }
        bool operator==(const Iterator&) const = default;
    };

    constexpr ThreadSet() = default;
    constexpr explicit ThreadSet(std::uint64_t bits) : bits_(bits) {}
    [[nodiscard]] static constexpr ThreadSet of(ThreadId thread) {
        return ThreadSet(std::uint64_t{1} << index_of(thread));
    }
    [[nodiscard]] static constexpr ThreadSet first(std::size_t count) {
        return ThreadSet((std::uint64_t{1} << count) - 1);
    }

    void add(ThreadId thread) { bits_ |= of(thread).bits_; }
    [[nodiscard]] bool contains(ThreadId thread) const { return (bits_ & of(thread).bits_) != 0; }
    [[nodiscard]] bool empty() const { return bits_ == 0; }
    [[nodiscard]] int size() const { return std::popcount(bits_); }
    [[nodiscard]] ThreadId front() const { return *begin(); }
    [[nodiscard]] std::uint64_t bits() const { return bits_; }
    [[nodiscard]] Iterator begin() const { return {bits_}; }
    [[nodiscard]] static Iterator end() { return {0}; }

    ThreadSet operator|(ThreadSet other) const { return ThreadSet(bits_ | other.bits_); }
    ThreadSet operator&(ThreadSet other) const { return ThreadSet(bits_ & other.bits_); }
    ThreadSet operator-(ThreadSet other) const { return ThreadSet(bits_ & ~other.bits_); }
    bool operator==(const ThreadSet&) const = default;

private:
    std::uint64_t bits_ = 0;
};

/// How a thread is named in a word, where zero means nobody.
[[nodiscard]] constexpr Word tag_of(ThreadId thread) {
    return static_cast<Word>(thread) + 1;
}
[[nodiscard]] constexpr ThreadSet tagged(Word tag) {
    return tag <= 0 || tag > 64 ? ThreadSet() : ThreadSet::of(static_cast<ThreadId>(tag - 1));
}

}  // namespace interleave::vm
