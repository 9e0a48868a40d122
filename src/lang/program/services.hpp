#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

/// The parts of the C library that are done in one step by C++, and not written in C.
namespace interleave::lang {

/// For OpCode::Service.
enum class Service : std::uint8_t {
    /// stream, format, values...
    Print,
    /// stream, format, va_list
    PrintList,
    /// buffer, size, format, values...
    Format,
    /// buffer, size, format, va_list
    FormatList,
    /// text; gives the number at its start
    ParseReal,
    /// text; gives how long that number is
    MeasureReal,
    /// pointer; gives the size of its block
    BlockSize,
};

[[nodiscard]] std::optional<Service> service_named(std::string_view name);

/// For OpCode::Math: the row of a function of one or two doubles.
[[nodiscard]] std::optional<std::uint32_t> math_function_named(std::string_view name);
[[nodiscard]] double evaluate_math(std::uint32_t function, double a, double b);

}  // namespace interleave::lang
