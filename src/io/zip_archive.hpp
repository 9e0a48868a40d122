#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

struct zip;

namespace interleave::io {

/// Says what is wrong, without naming the file.
class ZipError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

[[nodiscard]] bool starts_like_zip(std::string_view bytes);

/// Reads a zip into memory, and never writes. Everything here throws ZipError; in a build without
/// libzip, opening always does.
class ZipArchive {
public:
    [[nodiscard]] static ZipArchive from_file(const std::filesystem::path& path);
    /// The bytes must outlive the archive.
    [[nodiscard]] static ZipArchive from_bytes(std::string_view bytes);

    [[nodiscard]] std::size_t size() const;
    /// Of all entries, as UTF-8. Those that are not are read in the code page that they seem to be
    /// in, or else in 437. A folder's ends in a slash. They are whatever the zip's maker chose, so
    /// they must never be used as paths.
    [[nodiscard]] std::vector<std::string> names() const;
    /// Unpacks no more than `most` bytes, whatever size the zip declares.
    [[nodiscard]] std::string read(std::size_t entry, std::size_t most) const;

private:
    using Handle = std::unique_ptr<zip, void (*)(zip*)>;
    explicit ZipArchive(Handle handle) : handle_(std::move(handle)) {}

    Handle handle_;
};

}  // namespace interleave::io
