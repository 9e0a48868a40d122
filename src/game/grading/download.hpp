#pragma once

#include <cstdint>
#include <filesystem>
#include <stop_token>
#include <string>
#include <vector>

namespace interleave::game {

/// A file, folder or zip among those given to be graded.
struct DownloadItem {
    enum class Kind : std::uint8_t {
        /// Or a zip.
        Folder,
        /// Perhaps a damaged one.
        HandIn,
        /// It may be or hold a hand-in; `remark` says why there is no telling.
        Unreadable,
        /// `remark` says what it is, if that is known.
        Other,
    };

    Kind kind = Kind::Folder;
    /// On disk, whether or not it could be opened.
    bool is_zip = false;
    std::string name;
    /// As the user would write it, taking a zip for a folder.
    std::string path;
    std::string remark;
    /// Of a hand-in.
    std::string bytes;
    /// Whom a hand-in, or a course site's receipt, names.
    std::string person;
    /// In order of name, without what operating systems leave behind.
    std::vector<DownloadItem> children;
};

/// Reads a folder or a zip, and the zips in it, within limits on size and nesting. Any other file
/// is taken for a hand-in. It skips `own_files`, and throws io::InputError only if the whole is
/// too large.
[[nodiscard]] DownloadItem read_download(const std::filesystem::path& path,
                                         const std::vector<std::filesystem::path>& own_files = {},
                                         const std::stop_token& stop = {});

}  // namespace interleave::game
