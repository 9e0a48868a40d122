#include <fmt/format.h>

#include <expected>
#include <filesystem>
#include <fstream>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "game/saving/store.hpp"
#include "game/words/names.hpp"
#include "io/platform/platform.hpp"
#include "io/text_file.hpp"

namespace interleave::game {
namespace {

namespace fs = std::filesystem;

class FolderStore final : public Store {
public:
    explicit FolderStore(fs::path folder) : folder_(std::move(folder)) {}

    [[nodiscard]] bool has(const fs::path& name) const override {
        std::error_code ignored;
        return !folder_.empty() && fs::exists(folder_ / name, ignored);
    }

    [[nodiscard]] std::expected<io::TextFile, Unread> read(const fs::path& name) const override {
        if (!has(name)) return std::unexpected(Unread::Absent);
        const fs::path file = folder_ / name;
        std::error_code ignored;
        if (!fs::is_regular_file(file, ignored) || !std::ifstream(file))
            return std::unexpected(Unread::Unreadable);
        return io::read_text_file(file);
    }

    [[nodiscard]] std::vector<fs::path> list(const fs::path& folder) const override {
        std::vector<fs::path> names;
        if (!has(folder)) return names;
        std::error_code error;
        for (fs::recursive_directory_iterator
                 item(folder_ / folder, fs::directory_options::skip_permission_denied, error),
             end;
             !error && item != end; item.increment(error)) {
            std::error_code ignored;
            if (!item->is_directory(ignored))
                names.push_back(item->path().lexically_relative(folder_));
        }
        return names;
    }

    void write(const fs::path& name, std::string_view text) override {
        fs::create_directories((folder_ / name).parent_path());
        io::platform::write_atomically(folder_ / name, text);
    }

    void rename(const fs::path& from, const fs::path& to) override {
        fs::rename(folder_ / from, folder_ / to);
    }

    void exclusively(const std::function<void()>& work) override {
        if (folder_.empty())
            throw std::system_error(std::make_error_code(std::errc::no_such_file_or_directory));
        fs::create_directories(folder_);
        const io::platform::FileLock lock(folder_ / "lock");
        work();
    }

    [[nodiscard]] std::string title_of(const fs::path& name) const override {
        return code_span(io::to_utf8(folder_ / name));
    }

    [[nodiscard]] std::string hand_over(const fs::path& name) override {
        return "It has been kept as " + title_of(name) + ".";
    }

    [[nodiscard]] std::string explain(std::error_code failure_to_save) const override {
        if (folder_.empty())
            return "There is no home folder to save in, so progress lasts only until you quit.";
        return fmt::format(
            "Could not save in {}: {}. What was saved before is safe, and the game will try again.",
            code_span(io::to_utf8(folder_)), failure_to_save.message());
    }

private:
    fs::path folder_;
};

}  // namespace

std::unique_ptr<Store> make_folder_store(fs::path folder) {
    return std::make_unique<FolderStore>(std::move(folder));
}

}  // namespace interleave::game
