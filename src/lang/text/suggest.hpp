#pragma once

#include <span>
#include <string>
#include <string_view>

namespace interleave::lang {

/// "did you mean 'x'?" for the candidate nearest to `word`; `otherwise` if none is near.
[[nodiscard]] std::string did_you_mean(std::string_view word,
                                       std::span<const std::string_view> candidates,
                                       std::string otherwise = {});

/// The same for the names of operations, where a near one may mean the opposite: it takes only a
/// slip of the fingers, never `unlock` for `lock` or `sleep` for `usleep`.
[[nodiscard]] std::string did_you_mistype(std::string_view word,
                                          std::span<const std::string_view> candidates,
                                          std::string otherwise);

}  // namespace interleave::lang
