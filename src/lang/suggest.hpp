#pragma once

#include <span>
#include <string>
#include <string_view>

namespace interleave::lang {

/// "did you mean 'x'?" for the candidate nearest to `word`; `otherwise` if none is near.
[[nodiscard]] std::string did_you_mean(std::string_view word,
                                       std::span<const std::string_view> candidates,
                                       std::string otherwise = {});

}  // namespace interleave::lang
