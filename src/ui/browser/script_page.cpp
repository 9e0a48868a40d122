#include "ui/browser/script_page.hpp"

#include "ui/browser/page_store.hpp"

namespace interleave::ui {

using io::JsonOut;

std::unique_ptr<game::Store> ScriptPage::open_store() {
    return make_page_store(*this, link_);
}

void ScriptPage::ask_for(Wanted wanted) {
    link_.call("askFor", std::move(JsonOut::object().set("folder", wanted == Wanted::Folder)));
}

void ScriptPage::download(std::string_view name, std::string_view text) {
    link_.call("download", std::move(JsonOut::object().set("name", name).set("text", text)));
}

void ScriptPage::copy_link(const Files& files) {
    JsonOut texts = JsonOut::object();
    for (const auto& [name, text] : files) texts.set(name, text);
    link_.call("copyLink", std::move(JsonOut::object().set("files", std::move(texts))));
}

void ScriptPage::toggle_full_screen() {
    link_.call("toggleFullScreen");
}

}  // namespace interleave::ui
