#pragma once

#include <memory>

#include "ui/browser/page_link.hpp"
#include "ui/page.hpp"

namespace interleave::ui {

/// The browser's local storage. It is written at once, so a tab may close at any moment. Both
/// arguments must outlive it.
[[nodiscard]] std::unique_ptr<game::Store> make_page_store(Page& page, const PageLink& link);

}  // namespace interleave::ui
