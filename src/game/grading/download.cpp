#include "game/grading/download.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstddef>
#include <fstream>
#include <functional>
#include <map>
#include <optional>
#include <string_view>
#include <system_error>
#include <utility>

#include "game/grading/course_site.hpp"
#include "game/grading/file_content.hpp"
#include "io/text_file.hpp"
#include "io/zip_archive.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

namespace fs = std::filesystem;
using Kind = DownloadItem::Kind;
/// Gives a file from its start, up to so many bytes.
using ReadBytes = std::function<std::string(std::size_t most)>;

constexpr std::size_t kMiB = std::size_t{1} << 20U;
constexpr int kMostZipDepth = 4;
constexpr std::size_t kMostFolderDepth = 32;
constexpr std::size_t kMostHeldBytes = 512 * kMiB;
constexpr std::uint64_t kMostUnpackedBytes = std::uint64_t{8192} * kMiB;
constexpr std::size_t kMostEntries = 200'000;
/// For a zip that was found, not named, with all the zips in it. Each has its own allowance, so
/// that one student's cannot use up another's.
constexpr std::size_t kMostInnerBytes = 64 * kMiB;
constexpr std::size_t kMostInnerEntries = 10'000;

bool is_litter(const std::string& name, bool is_folder) {
    constexpr auto kNames = std::to_array<std::string_view>(
        {"__macosx", ".ds_store", "thumbs.db", "ehthumbs.db", "desktop.ini", "icon\r",
         "$recycle.bin", "system volume information", "lost+found", "@eadir"});
    if (is_folder && name.starts_with('.') && !sender_in(name)) return true;
    return name.starts_with("._") || name.starts_with("~$") || name.ends_with("Zone.Identifier") ||
           std::find(kNames.begin(), kNames.end(), lang::lower_case(name)) != kNames.end();
}

/// Zips made on Windows may use backslashes.
std::vector<std::string> parts_of(std::string_view entry) {
    std::vector<std::string> parts;
    while (!entry.empty()) {
        const std::string_view part =
            parts.size() < kMostFolderDepth ? entry.substr(0, entry.find_first_of("/\\")) : entry;
        if (!part.empty() && part != "." && part != "..") parts.emplace_back(part);
        entry.remove_prefix(std::min(part.size() + 1, entry.size()));
    }
    return parts;
}

DownloadItem& add_child(DownloadItem& folder, const std::string& name) {
    DownloadItem& child = folder.children.emplace_back();
    child.name = name;
    child.path = folder.path + "/" + name;
    return child;
}

void mark(DownloadItem& item, Kind kind, std::string remark) {
    item.kind = kind;
    item.remark = std::move(remark);
    item.children.clear();
}

std::string read_start(const fs::path& path, std::size_t most) {
    std::ifstream stream(path, std::ios::binary);
    if (!stream) throw std::system_error(errno, std::generic_category());
    std::string bytes;
    std::array<char, kHeadBytes> chunk{};
    while (bytes.size() < most && (stream.read(chunk.data(), chunk.size()) || stream.gcount() > 0))
        bytes.append(chunk.data(), static_cast<std::size_t>(stream.gcount()));
    if (stream.bad()) throw std::system_error(errno, std::generic_category());
    return bytes;
}

class DownloadReader {
public:
    DownloadReader(const fs::path& root, const std::vector<fs::path>& own_files,
                   std::stop_token stop)
        : root_(io::to_utf8(root)), own_files_(own_files), stop_(std::move(stop)) {}

    void read_path(const fs::path& path, std::size_t depth, DownloadItem& item) {
        std::error_code ignored;
        try {
            if (fs::is_other(path, ignored)) {
                mark(item, Kind::Unreadable,
                     "this is not an ordinary file, and reading it might never end");
            } else if (!fs::is_directory(path, ignored)) {
                read_disk_file(path, depth == 0, item);
            } else if (depth > 0 && fs::is_symlink(path, ignored)) {
                mark(item, Kind::Unreadable, "this is a link to a folder, and was not followed");
            } else if (depth > kMostFolderDepth) {
                mark(item, Kind::Unreadable,
                     fmt::format("folders are nested more than {} deep", kMostFolderDepth));
            } else {
                read_folder(path, depth, item);
            }
        } catch (const std::system_error& error) {
            mark(item, Kind::Unreadable, "cannot open the file: " + error.code().message());
        } catch (const io::ZipError& error) {
            mark(item, Kind::Unreadable, error.what());
        }
    }

private:
    struct Allowance {
        std::size_t bytes = kMostInnerBytes;
        std::size_t entries = kMostInnerEntries;
        std::size_t name_bytes = kMostInnerBytes;
    };

    void read_folder(const fs::path& path, std::size_t depth, DownloadItem& folder) {
        std::vector<fs::path> paths{fs::directory_iterator(path), fs::directory_iterator()};
        std::sort(paths.begin(), paths.end());
        for (const fs::path& each : paths) {
            if (stop_.stop_requested()) return;
            std::error_code ignored;
            const std::string name = io::to_utf8(each.filename());
            const auto is_it = [&](const fs::path& own) {
                return fs::equivalent(own, each, ignored);
            };
            if (is_litter(name, fs::is_directory(each, ignored)) ||
                std::any_of(own_files_.begin(), own_files_.end(), is_it))
                continue;
            DownloadItem& child = add_child(folder, name);
            child.path = io::to_utf8(each);
            read_path(each, depth + 1, child);
        }
    }

    void read_disk_file(const fs::path& path, bool is_named, DownloadItem& item) {
        const ReadBytes read = [&](std::size_t most) { return read_start(path, most); };
        const std::string head = read(kHeadBytes);
        if (!io::starts_like_zip(head)) return read_file(head, read, is_named, item);
        item.is_zip = true;
        Allowance allowance;
        // A folder counts as the zip that it was unpacked from.
        read_zip(io::ZipArchive::from_file(path), is_named ? 1 : 2, is_named ? nullptr : &allowance,
                 item);
    }

    void read_file(std::string_view head, const ReadBytes& read, bool is_named,
                   DownloadItem& item) {
        const std::string what = describe_content(head);
        if (is_other_archive(head))
            return mark(item, Kind::Unreadable, "this is " + what + "; unpack it first");
        if (!is_named && !may_be_json(head)) {
            item.person = name_on_receipt(head);
            return mark(item, Kind::Other, what);
        }
        std::string bytes = read(io::kMaxFileBytes + 1);
        if (bytes.size() > io::kMaxFileBytes) {
            return mark(item, Kind::Unreadable,
                        fmt::format("the file is larger than {} MiB", io::kMaxFileBytes / kMiB));
        }
        const std::optional<std::string> person = name_in_hand_in(bytes);
        if (!person && !is_named) return mark(item, Kind::Other, what);
        held_bytes_ += bytes.size();
        if (held_bytes_ > kMostHeldBytes)
            refuse(fmt::format("its hand-ins come to more than {} MiB", kMostHeldBytes / kMiB));
        item.kind = Kind::HandIn;
        item.person = person.value_or("");
        item.bytes = std::move(bytes);
    }

    /// `allowance` is null for the zip that the user named.
    void read_zip(const io::ZipArchive& archive, int depth, Allowance* allowance,
                  DownloadItem& item) {
        const std::size_t most_entries = allowance != nullptr ? allowance->entries : kMostEntries;
        if (archive.size() > most_entries) {
            throw io::ZipError(fmt::format(
                "the zip holds more than {} files",
                lang::grouped(allowance != nullptr ? kMostInnerEntries : kMostEntries)));
        }
        if (allowance != nullptr) allowance->entries -= archive.size();
        entries_ += archive.size();
        if (entries_ > 2 * kMostEntries) refuse("its zips hold too many files");

        std::multimap<std::vector<std::string>, std::size_t> entries;
        const std::vector<std::string> names = archive.names();
        for (std::size_t entry = 0; entry < names.size(); ++entry) {
            const std::string& name = names[entry];
            if (name == "[Content_Types].xml" || name == "mimetype")
                return mark(item, Kind::Other, "an office document");
            std::vector<std::string> parts = parts_of(name);
            // A folder is kept as a file with no name inside it.
            if (parts.empty() || name.ends_with('/') || name.ends_with('\\')) parts.emplace_back();
            // Each folder on the way keeps its path, so names alone could fill the memory.
            const std::size_t name_bytes = (item.path.size() + name.size()) * parts.size();
            if (allowance != nullptr) {
                if (name_bytes > allowance->name_bytes)
                    throw io::ZipError("the names in the zip are too long");
                allowance->name_bytes -= name_bytes;
            }
            entries.emplace(std::move(parts), entry);
        }
        for (const auto& [parts, entry] : entries) {
            if (stop_.stop_requested()) return;
            if (DownloadItem* file = place_for(parts, item))
                read_entry(archive, entry, depth, allowance, *file);
        }
    }

    /// Makes the folders on the way; entries must come in order. Null if there is nothing to read.
    static DownloadItem* place_for(const std::vector<std::string>& parts, DownloadItem& root) {
        DownloadItem* place = &root;
        for (std::size_t i = 0; i < parts.size(); ++i) {
            const bool is_folder = i + 1 < parts.size();
            if (parts[i].empty() || is_litter(parts[i], is_folder)) return nullptr;
            const bool is_there = is_folder && !place->children.empty() &&
                                  place->children.back().name == parts[i] &&
                                  place->children.back().kind == Kind::Folder;
            place = is_there ? &place->children.back() : &add_child(*place, parts[i]);
        }
        return place;
    }

    void read_entry(const io::ZipArchive& archive, std::size_t entry, int depth,
                    Allowance* allowance, DownloadItem& item) {
        Allowance fresh;
        Allowance& left = allowance != nullptr ? *allowance : fresh;
        const ReadBytes read = [&](std::size_t most) {
            const std::size_t allowed = left.bytes;
            // Charged first, so that an entry that fails at its very end is not free.
            const std::size_t charge = std::min(most, allowed);
            left.bytes -= charge;
            std::string bytes = archive.read(entry, std::min(most, allowed + 1));
            unpacked_bytes_ += bytes.size();
            if (unpacked_bytes_ > kMostUnpackedBytes)
                refuse(fmt::format("it unpacks to more than {} MiB", kMostUnpackedBytes / kMiB));
            if (bytes.size() > allowed) {
                throw io::ZipError(
                    fmt::format("the zip unpacks to more than {} MiB", kMostInnerBytes / kMiB));
            }
            left.bytes = allowed - bytes.size();
            return bytes;
        };
        try {
            const std::string head = read(kHeadBytes);
            if (!io::starts_like_zip(head)) return read_file(head, read, false, item);
            if (depth >= kMostZipDepth)
                throw io::ZipError(fmt::format("zips are nested more than {} deep", kMostZipDepth));
            const std::string bytes = read(kMostInnerBytes + 1);
            read_zip(io::ZipArchive::from_bytes(bytes), depth + 1, &left, item);
        } catch (const io::ZipError& error) {
            mark(item, Kind::Unreadable, error.what());
        }
    }

    [[noreturn]] void refuse(const std::string& cause) const {
        throw io::InputError(root_, "this is too large to grade: " + cause,
                             "take out what is not a hand-in, or grade it in parts");
    }

    std::string root_;
    const std::vector<fs::path>& own_files_;
    std::stop_token stop_;
    std::size_t held_bytes_ = 0;
    std::size_t entries_ = 0;
    std::uint64_t unpacked_bytes_ = 0;
};

}  // namespace

DownloadItem read_download(const fs::path& path, const std::vector<fs::path>& own_files,
                           const std::stop_token& stop) {
    DownloadItem item;
    item.path = io::to_utf8(path);
    item.name = io::to_utf8((path.has_filename() ? path : path.parent_path()).filename());
    DownloadReader(path, own_files, stop).read_path(path, 0, item);
    return item;
}

}  // namespace interleave::game
