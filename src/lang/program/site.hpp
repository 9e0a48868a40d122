#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lang/program/data_type.hpp"
#include "lang/program/pointer.hpp"
#include "lang/text/source.hpp"

namespace interleave::lang {

/// A starting value, at an offset in a block.
struct Fill {
    std::uint32_t offset = 0;
    Scalar scalar = Scalar::Int;
    Word value = 0;
};

/// A declaration or a call of `malloc`: where blocks of addressed memory come from.
struct Site {
    enum class Kind : std::uint8_t { Fixed, Global, ThreadLocal, Stack, Heap };

    Kind kind = Kind::Fixed;
    std::string name;
    /// Null where the code does not say. Of a heap block, what it holds one or more of.
    const DataType* type = nullptr;
    Span span;
    /// The variable that lives in it.
    std::optional<VariableId> variable{};
    /// Of a global or thread-local block. All else in it is zero.
    std::vector<Fill> fills{};
    bool is_read_only = false;
    /// Its address is never taken, so no other thread can reach it.
    bool is_private = false;
    /// Of a heap block: it may hold several of `type`.
    bool is_array = false;
    /// The library's own, or a temporary: it is not drawn unless something points to it.
    bool is_hidden = false;
};

}  // namespace interleave::lang
