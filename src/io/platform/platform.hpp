#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

/// All that differs between platforms, but for waiting and clocks: src/sync must stand alone, and
/// has those in sync/os.hpp. One source file per platform.
namespace interleave::io::platform {

/// Makes standard output take UTF-8 as it is, and gives the arguments in UTF-8.
[[nodiscard]] std::vector<std::string> start_program(int argc, char** argv);
/// Closes the console window that a double click opens beside the game's own.
void leave_own_console();
[[nodiscard]] bool errors_go_to_terminal();
/// Shows the message in a dialog if nobody will see standard error, as after a double click.
void show_unread_error(const std::string& message);

/// Where progress, drafts and saved traces go. Empty if the user has no such folder.
[[nodiscard]] std::filesystem::path data_folder();
[[nodiscard]] std::filesystem::path home_folder();

/// Replaces a file in one step: after a crash or a full disk it holds the old bytes or the new,
/// never a mixture. A device, a pipe or a name for an open descriptor is written to instead. Throws
/// std::system_error.
void write_atomically(const std::filesystem::path& path, std::string_view bytes);

/// Keeps other copies of the program out while a file is read, merged and written back. The
/// system releases it if the process dies. Throws std::system_error.
class FileLock {
public:
    explicit FileLock(const std::filesystem::path& path);
    ~FileLock();
    FileLock(const FileLock&) = delete;
    FileLock& operator=(const FileLock&) = delete;

private:
    std::intptr_t handle_;
};

}  // namespace interleave::io::platform
