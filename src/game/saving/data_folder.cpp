#include "game/saving/data_folder.hpp"

#include <fmt/format.h>

#include <expected>
#include <optional>
#include <system_error>

#include "io/text_file.hpp"

namespace interleave::game {
namespace {

namespace fs = std::filesystem;

fs::path unused_name(const Store& store, const fs::path& name, std::string_view suffix) {
    for (int number = 1;; ++number) {
        fs::path candidate = name;
        candidate += fmt::format(".{}-{}", suffix, number);
        if (!store.has(candidate)) return candidate;
    }
}

}  // namespace

void DataFolder::notify(const std::string& text) {
    if (told_.insert(text).second) notices_.push_back(text);
}

DataFolder::Found DataFolder::read_file(const fs::path& name, int format, const Reader& read) {
    const auto leave_alone = [&](std::string_view why) {
        notify(fmt::format("{} {}. It is left as it is, and nothing is saved over it.",
                           store_->title_of(name), why));
        return Found::Untouchable;
    };
    try {
        const std::expected<io::TextFile, Store::Unread> file = store_->read(name);
        if (!file && file.error() == Store::Unread::Absent) return Found::UsableOrAbsent;
        if (!file) return leave_alone("cannot be read");
        return io::read_json(*file, [&](const io::Json& root) {
            if (root.require("format").as_integer(1, INT64_MAX) > format)
                return leave_alone("is from a newer Interleave");
            read(root);
            return Found::UsableOrAbsent;
        });
    } catch (const io::InputError&) {
        return Found::Damaged;
    }
}

DataFolder::Found DataFolder::read_or_set_aside(const fs::path& name, int format,
                                                const Reader& read) {
    const Found found = read_file(name, format, read);
    if (found != Found::Damaged) return found;
    const fs::path aside = unused_name(*store_, name, "damaged");
    store_->rename(name, aside);
    notify("A saved file was damaged. " + store_->hand_over(aside));
    return Found::UsableOrAbsent;
}

void DataFolder::load(const fs::path& name, int format, const Reader& read) {
    if (read_file(name, format, read) != Found::Damaged) return;
    try {
        // Looked at again under the lock: another copy may have replaced it just now.
        store_->exclusively([&] { read_or_set_aside(name, format, read); });
    } catch (const std::system_error&) {
        notify(fmt::format("{} is damaged. It is left as it is.", store_->title_of(name)));
    }
}

bool DataFolder::update(const fs::path& name, int format, const Reader& read,
                        const std::function<std::string()>& write) {
    bool is_saved = false;
    try {
        store_->exclusively([&] {
            if (read_or_set_aside(name, format, read) == Found::Untouchable) return;
            const std::string text = write();
            // What could not be read back must not replace what can.
            if (text.size() > io::kMaxFileBytes / 2)
                throw std::system_error(std::make_error_code(std::errc::file_too_large));
            store_->write(name, text);
            is_saved = true;
        });
    } catch (const std::system_error& error) {
        notify(store_->explain(error.code()));
    }
    return is_saved;
}

void DataFolder::keep_aside(const fs::path& name, std::string_view text, std::string_view why) {
    const fs::path aside = unused_name(*store_, name, "other");
    store_->write(aside, text);
    notify(fmt::format("{} {}", why, store_->hand_over(aside)));
}

}  // namespace interleave::game
