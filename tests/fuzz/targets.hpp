#pragma once

#include <string_view>

/// Each takes any bytes. It may refuse them, but must not crash, hang or throw anything else.
namespace interleave::fuzz {

void language(std::string_view bytes);
void c(std::string_view bytes);
void level(std::string_view bytes);
void pack(std::string_view bytes);
void trace(std::string_view bytes);
void hand_in(std::string_view bytes);

/// By its name, which is also that of its folder of inputs. Null if there is none.
[[nodiscard]] auto target_named(std::string_view name) -> void (*)(std::string_view);

}  // namespace interleave::fuzz
