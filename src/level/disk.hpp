#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

/// Files and folders, as far as they differ between platforms. One source file per platform.
namespace interleave::level::disk {

/// Where progress, drafts and saved traces go. Empty if the user has no such folder.
[[nodiscard]] std::filesystem::path data_folder();
[[nodiscard]] std::filesystem::path home_folder();

/// Replaces a file in one step: after a crash or a full disk it holds the old bytes or the new,
/// never a mixture. Throws std::system_error.
void write_atomically(const std::filesystem::path& path, std::string_view bytes);

/// Keeps other copies of the program out while a file is read, merged and written back. The
/// system releases it if the process dies. Throws std::system_error.
class Lock {
public:
    explicit Lock(const std::filesystem::path& path);
    ~Lock();
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;

private:
    std::intptr_t handle_;
};

}  // namespace interleave::level::disk
