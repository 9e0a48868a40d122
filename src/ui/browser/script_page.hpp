#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "ui/browser/page_link.hpp"
#include "ui/page.hpp"

namespace interleave::ui {

/// The page, as its script answers for it.
class ScriptPage final : public Page {
public:
    ScriptPage(PageLink link, std::string why_no_threads)
        : link_(std::move(link)), why_no_threads_(std::move(why_no_threads)) {}

    [[nodiscard]] const PageLink& link() const { return link_; }

    [[nodiscard]] std::unique_ptr<game::Store> open_store() override;
    void ask_for(Wanted wanted) override;
    void download(std::string_view name, std::string_view text) override;
    void copy_link(const Files& files) override;
    void toggle_full_screen() override;
    [[nodiscard]] const std::string& why_no_threads() const override { return why_no_threads_; }

private:
    PageLink link_;
    std::string why_no_threads_;
};

}  // namespace interleave::ui
