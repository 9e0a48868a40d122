#include "game/saving/data_folder.hpp"

#include <fmt/format.h>

#include <fstream>
#include <system_error>

#include "game/words/names.hpp"
#include "io/platform/platform.hpp"
#include "io/text_file.hpp"

namespace interleave::game {
namespace {

namespace fs = std::filesystem;

constexpr const char* kLockName = "lock";

std::string quoted(const fs::path& path) {
    return code_span(io::to_utf8(path));
}

fs::path unused_name(const fs::path& file, std::string_view suffix) {
    for (int number = 1;; ++number) {
        fs::path candidate = file;
        candidate += fmt::format(".{}-{}", suffix, number);
        if (!fs::exists(candidate)) return candidate;
    }
}

}  // namespace

void DataFolder::notify(const std::string& text) {
    if (told_.insert(text).second) notices_.push_back(text);
}

DataFolder::Found DataFolder::read_file(const fs::path& file, int format, const Reader& read) {
    std::error_code ignored;
    if (!fs::exists(file, ignored)) return Found::UsableOrAbsent;
    if (!fs::is_regular_file(file, ignored) || !std::ifstream(file)) {
        notify(fmt::format("{} cannot be read. It is left as it is, and nothing is saved over it.",
                           quoted(file)));
        return Found::Untouchable;
    }
    try {
        return io::read_json(io::read_text_file(file), [&](const io::Json& root) {
            if (root.require("format").as_integer(1, INT64_MAX) <= format) {
                read(root);
                return Found::UsableOrAbsent;
            }
            notify(fmt::format(
                "{} is from a newer Interleave. It is left as it is, and nothing is saved over it.",
                quoted(file)));
            return Found::Untouchable;
        });
    } catch (const io::InputError&) {
        return Found::Damaged;
    }
}

DataFolder::Found DataFolder::read_or_set_aside(const fs::path& file, int format,
                                                const Reader& read) {
    const Found found = read_file(file, format, read);
    if (found != Found::Damaged) return found;
    const fs::path aside = unused_name(file, "damaged");
    fs::rename(file, aside);
    notify(fmt::format("A saved file was damaged. It has been kept as {}.", quoted(aside)));
    return Found::UsableOrAbsent;
}

void DataFolder::load(const fs::path& name, int format, const Reader& read) {
    if (folder_.empty() || read_file(folder_ / name, format, read) != Found::Damaged) return;
    try {
        // Looked at again under the lock: another copy may have replaced it just now.
        const io::platform::FileLock lock(folder_ / kLockName);
        read_or_set_aside(folder_ / name, format, read);
    } catch (const std::system_error&) {
        notify(fmt::format("{} is damaged. It is left as it is.", quoted(folder_ / name)));
    }
}

bool DataFolder::update(const fs::path& name, int format, const Reader& read,
                        const std::function<std::string()>& write) {
    if (folder_.empty()) {
        notify("There is no home folder to save in, so progress lasts only until you quit.");
        return false;
    }
    const fs::path file = folder_ / name;
    try {
        fs::create_directories(file.parent_path());
        const io::platform::FileLock lock(folder_ / kLockName);
        if (read_or_set_aside(file, format, read) == Found::Untouchable) return false;
        const std::string text = write();
        // What could not be read back must not replace what can.
        if (text.size() > io::kMaxFileBytes / 2)
            throw std::system_error(std::make_error_code(std::errc::file_too_large));
        io::platform::write_atomically(file, text);
        return true;
    } catch (const std::system_error& error) {
        notify(fmt::format(
            "Could not save in {}: {}. What was saved before is safe, and the game will try again.",
            quoted(folder_), error.code().message()));
        return false;
    }
}

void DataFolder::keep_aside(const fs::path& name, std::string_view text, std::string_view why) {
    const fs::path aside = unused_name(folder_ / name, "other");
    io::platform::write_atomically(aside, text);
    notify(fmt::format("{} It has been kept as {}.", why, quoted(aside)));
}

}  // namespace interleave::game
