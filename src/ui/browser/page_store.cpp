#include "ui/browser/page_store.hpp"

#include <expected>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "game/words/names.hpp"
#include "io/text_file.hpp"

namespace interleave::ui {
namespace {

namespace fs = std::filesystem;

io::JsonOut naming(const fs::path& name) {
    return std::move(io::JsonOut::object().set("name", io::to_utf8(name.generic_u8string())));
}

class PageStore final : public game::Store {
public:
    PageStore(Page& page, const PageLink& link) : page_(page), link_(link) {}

    [[nodiscard]] bool has(const fs::path& name) const override {
        return text_of(name).has_value();
    }

    [[nodiscard]] std::expected<io::TextFile, Unread> read(const fs::path& name) const override {
        const std::optional<std::string> text = text_of(name);
        if (!text) return std::unexpected(Unread::Absent);
        return io::decode_text(io::to_utf8(name), *text);
    }

    [[nodiscard]] std::vector<fs::path> list(const fs::path& folder) const override {
        const io::Json answer = link_.call("listStored", naming(folder));
        std::vector<fs::path> names;
        for (const io::Json& name : answer.require("names").as_array())
            names.push_back(io::path_from(name.as_string()));
        return names;
    }

    void write(const fs::path& name, std::string_view text) override {
        const std::string failure =
            link_.call("store", std::move(naming(name).set("text", text))).text_at("failure");
        if (!failure.empty())
            throw std::system_error(std::make_error_code(
                failure == "full" ? std::errc::no_space_on_device : std::errc::permission_denied));
    }

    void rename(const fs::path& from, const fs::path& to) override {
        write(to, text_of(from).value_or(""));
        link_.call("removeStored", naming(from));
    }

    // Local storage has no lock. Two tabs collide only if both save one level within a moment.
    void exclusively(const std::function<void()>& work) override { work(); }

    [[nodiscard]] std::string title_of(const fs::path& name) const override {
        return game::code_span(io::to_utf8(name)) + ", in this browser's storage,";
    }

    [[nodiscard]] std::string hand_over(const fs::path& name) override {
        const std::string file = io::to_utf8(name.filename());
        page_.download(file, text_of(name).value_or(""));
        return "It has been downloaded as " + game::code_span(file) + ".";
    }

    [[nodiscard]] std::string explain(std::error_code failure_to_save) const override {
        const std::string cause =
            failure_to_save == std::errc::permission_denied
                ? "**This browser lets the game store nothing**, so your progress lasts only until "
                  "you leave the page. Allow this site to keep data, or"
                : "**This browser's storage for the site is full**, so your latest progress is not "
                  "saved. Before you leave the page,";
        return cause + " choose **Export my progress** in the menu.";
    }

private:
    [[nodiscard]] std::optional<std::string> text_of(const fs::path& name) const {
        const io::Json answer = link_.call("readStored", naming(name));
        const io::Json* text = answer.find("text");
        return text != nullptr ? std::optional(text->as_string()) : std::nullopt;
    }

    Page& page_;
    const PageLink& link_;
};

}  // namespace

std::unique_ptr<game::Store> make_page_store(Page& page, const PageLink& link) {
    return std::make_unique<PageStore>(page, link);
}

}  // namespace interleave::ui
