#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lang/program/op.hpp"
#include "vm/finding.hpp"

/// What OpCode::Service does. Shared with real threads.
namespace interleave::vm {

/// Addressed memory, as a service sees it. An access that fails gives its cause.
class ServedMemory {
public:
    virtual Cause read(Word pointer, lang::Scalar scalar, Word& value) = 0;
    virtual Cause write(Word pointer, char byte) = 0;
    /// Of a block that `free` would take.
    virtual Cause measure(Word pointer, Word& bytes) = 0;
    /// A short cut to what `read` would give, up to the first zero, if that is in a string literal.
    virtual std::optional<std::string_view> literal_at(Word /*pointer*/) { return std::nullopt; }

protected:
    ~ServedMemory() = default;
};

struct Served {
    Word result = 0;
    std::string printed;
    bool is_standard_error = false;
    /// The pointers that were formatted as numbers.
    std::vector<Word> spelt_out;
    Cause cause = Cause::None;
    /// The pointer at fault, or the letter of the conversion.
    Word detail = 0;
};

[[nodiscard]] Served serve(const lang::Op& op, const Word* frame, ServedMemory& memory);

}  // namespace interleave::vm
