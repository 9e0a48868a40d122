#include "ui/kit/assets.hpp"

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace interleave {

/// Generated from assets/ and the font packages.
std::vector<std::pair<std::string_view, std::string_view>> embedded_assets();

std::string_view ui::asset(std::string_view name) {
    for (const auto& [embedded_name, bytes] : embedded_assets()) {
        if (embedded_name == name) return bytes;
    }
    throw std::logic_error("no built-in file named " + std::string(name));
}

}  // namespace interleave
