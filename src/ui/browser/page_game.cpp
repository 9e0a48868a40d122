#include "ui/browser/page_game.hpp"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "game/words/names.hpp"
#include "io/text_file.hpp"
#include "lang/text/suggest.hpp"
#include "ui/browser/handed_files.hpp"

namespace interleave::ui {
namespace {

using io::JsonOut;

/// ImGui scrolls by this many lines of its first font for a notch of the wheel.
constexpr float kLinesPerNotch = 5;

std::string reference_of(const level::Pack& pack, const std::string& id) {
    std::vector<std::string_view> ids;
    for (const level::PackEntry* entry : pack.entries()) {
        if (!entry->level) continue;
        if (entry->level->id == id) return entry->reference;
        ids.push_back(entry->level->id);
    }
    throw io::InputError("The link", "there is no level \"" + id + "\" in " + pack.title,
                         lang::did_you_mean(id, ids));
}

}  // namespace

PageGame::PageGame(PageLink link, const PageOptions& options, game::Waker wake)
    : page_(std::move(link), options.why_no_threads), app_(page_, std::move(wake)) {
    app_.ui().key_style = options.keys;
    app_.ui().clipboard = {[this] { return pasted_; },
                           [this](const std::string& text) {
                               pasted_ = text;
                               page_.link().call("copy",
                                                 std::move(JsonOut::object().set("text", text)));
                           }};
    if (options.reports) app_.ui().transcript.emplace();
    Shell& shell = app_.shell();
    if (!options.why_no_threads.empty()) shell.notify(options.why_no_threads, true);
    // Better to hear now that nothing can be saved than after a win.
    shell.settings.save(shell.data_folder);
}

void PageGame::go_to(const Destination& destination) {
    Shell& shell = app_.shell();
    shell.presenting = false;
    shell.open_path(destination.folder.empty() ? "" : what_to_open(destination.folder));
    if (destination.is_sandbox) shell.open_sandbox();
    if (!destination.level.empty())
        shell.open_level(reference_of(shell.pack(), destination.level),
                         destination.presents ? std::optional<std::size_t>(0) : std::nullopt);
    if (destination.presents && shell.attempt() != nullptr) shell.present(true);
}

void PageGame::prepare(Event& event) {
    if (event.kind == Event::Kind::Wheel)
        event.at = event.at * (-1 / (kLinesPerNotch * std::max(1.F, app_.ui().line(Face::Small))));
    if (event.kind == Event::Kind::Drop)
        event.text = io::to_utf8(what_to_open(io::path_from(event.text)));
}

void PageGame::frame(PageNews news, double now, const std::function<void()>& atlas_changed) {
    Shell& shell = app_.shell();
    const auto succeeds = [&](const std::function<void()>& work) {
        try {
            work();
            return true;
        } catch (const io::InputError& error) {
            shell.report(error.diagnostic());
            return false;
        }
    };
    if (news.is_store_changed) shell.progress.refresh();
    if (news.destination) succeeds([&] { go_to(*news.destination); });
    std::ranges::move(news.notices, std::back_inserter(shell.notices));
    std::vector<Event> events;
    for (Event& event : news.events) {
        if (succeeds([&] { prepare(event); })) events.push_back(std::move(event));
    }
    pasted_ = std::move(news.pasted);
    app_.ui().awaits_second_key = news.follows_stand_in;
    const Point size{std::max(news.size.x, 400.F), std::max(news.size.y, 300.F)};
    app_.frame({size, news.content_scale, now}, events, atlas_changed);
    // A tab is closed without warning.
    if (shell.attempt() != nullptr) shell.attempt()->save_draft();
    if (shell.data_folder.has_notices()) app_.ui().wake_by(now);
}

void PageGame::send_status() {
    Shell& shell = app_.shell();
    const Ui& ui = app_.ui();
    JsonOut status = JsonOut::object();
    if (ui.wake_at) status.set("wakeIn", std::max(0.0, *ui.wake_at - ui.now));
    status.set("path", io::to_utf8(shell.pack().path))
        .set("level", shell.entry() != nullptr && !shell.pack().is_single_level
                          ? shell.entry()->level->id
                          : "")
        .set("sandbox", shell.attempt() != nullptr && shell.entry() == nullptr)
        .set("title", shell.attempt() != nullptr ? shell.attempt()->level()->title : "")
        .set("presenting", shell.presenting)
        .set("unsaved", shell.progress.has_unsaved())
        .set("hand", ImGui::GetMouseCursor() == ImGuiMouseCursor_Hand)
        .set("selection", ui.typing.selection)
        .set("caret", box_json(ui.typing.caret));
    JsonOut boxes = JsonOut::array();
    for (const Rect box : ui.typing.boxes) boxes.add(box_json(box));
    status.set("textBoxes", std::move(boxes));
    if (ui.transcript) status.set("report", app_.report());
    page_.link().call("showStatus", std::move(status));
}

}  // namespace interleave::ui
