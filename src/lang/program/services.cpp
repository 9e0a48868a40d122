#include "lang/program/services.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "lang/ids.hpp"

namespace interleave::lang {
namespace {

constexpr auto kServiceNames =
    std::to_array<std::string_view>({"__print", "__print_list", "__format", "__format_list",
                                     "__parse_real", "__measure_real", "__block_size"});

struct MathFunction {
    std::string_view name;
    double (*evaluate)(double, double);
};

constexpr auto kMathFunctions = std::to_array<MathFunction>({
    {"__sqrt", [](double a, double) { return std::sqrt(a); }},
    {"__exp", [](double a, double) { return std::exp(a); }},
    {"__log", [](double a, double) { return std::log(a); }},
    {"__log2", [](double a, double) { return std::log2(a); }},
    {"__log10", [](double a, double) { return std::log10(a); }},
    {"__sin", [](double a, double) { return std::sin(a); }},
    {"__cos", [](double a, double) { return std::cos(a); }},
    {"__tan", [](double a, double) { return std::tan(a); }},
    {"__asin", [](double a, double) { return std::asin(a); }},
    {"__acos", [](double a, double) { return std::acos(a); }},
    {"__atan", [](double a, double) { return std::atan(a); }},
    {"__sinh", [](double a, double) { return std::sinh(a); }},
    {"__cosh", [](double a, double) { return std::cosh(a); }},
    {"__tanh", [](double a, double) { return std::tanh(a); }},
    {"__cbrt", [](double a, double) { return std::cbrt(a); }},
    {"__floor", [](double a, double) { return std::floor(a); }},
    {"__ceil", [](double a, double) { return std::ceil(a); }},
    {"__round", [](double a, double) { return std::round(a); }},
    {"__trunc", [](double a, double) { return std::trunc(a); }},
    {"__fabs", [](double a, double) { return std::fabs(a); }},
    {"__pow", [](double a, double b) { return std::pow(a, b); }},
    {"__fmod", [](double a, double b) { return std::fmod(a, b); }},
    {"__atan2", [](double a, double b) { return std::atan2(a, b); }},
    {"__hypot", [](double a, double b) { return std::hypot(a, b); }},
    {"__fmin", [](double a, double b) { return std::fmin(a, b); }},
    {"__fmax", [](double a, double b) { return std::fmax(a, b); }},
});

}  // namespace

std::optional<Service> service_named(std::string_view name) {
    const auto* found = std::find(kServiceNames.begin(), kServiceNames.end(), name);
    if (found == kServiceNames.end()) return std::nullopt;
    return static_cast<Service>(found - kServiceNames.begin());
}

std::optional<std::uint32_t> math_function_named(std::string_view name) {
    for (std::uint32_t i = 0; i < kMathFunctions.size(); ++i) {
        if (kMathFunctions[i].name == name) return i;
    }
    return std::nullopt;
}

double evaluate_math(std::uint32_t function, double a, double b) {
    return kMathFunctions[function].evaluate(a, b);
}

}  // namespace interleave::lang
