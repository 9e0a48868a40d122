#include "io/csv.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

#include "io/diagnostic.hpp"

namespace interleave::io {
namespace {

bool starts_formula(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \""), text.size()));
    // Some spreadsheets read the full-width signs as formulas too.
    constexpr auto kSigns = std::to_array<std::string_view>(
        {"=", "+", "-", "@", "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"});
    return std::any_of(kSigns.begin(), kSigns.end(),
                       [&](std::string_view sign) { return text.starts_with(sign); });
}

}  // namespace

std::string csv_cell(std::string_view text) {
    const std::string plain = printable(text);
    std::string cell = "\"";
    for (std::size_t i = 0; i < plain.size(); ++i) {
        const bool may_start_cell = i == 0 || plain[i - 1] == ';';
        if (may_start_cell && starts_formula(std::string_view(plain).substr(i))) cell += '\'';
        cell.append(plain[i] == '"' ? 2 : 1, plain[i]);
    }
    return cell + '"';
}

}  // namespace interleave::io
