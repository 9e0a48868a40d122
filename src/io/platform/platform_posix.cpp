#ifndef _WIN32

#include <fcntl.h>
#include <spawn.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "io/platform/platform.hpp"

namespace interleave::io::platform {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void throw_errno() {
    throw std::system_error(errno, std::generic_category());
}

class Descriptor {
public:
    Descriptor(const fs::path& path, int flags)
        : number_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
    ~Descriptor() {
        if (number_ >= 0) ::close(number_);
    }
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;

    [[nodiscard]] int number() const { return number_; }

private:
    int number_;
};

void write_all(int descriptor, std::string_view bytes) {
    if (descriptor < 0) throw_errno();
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) throw_errno();
        if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
    }
}

/// The open descriptor that a name such as /dev/stdout or /dev/fd/3 stands for.
std::optional<int> descriptor_named(fs::path path) {
    constexpr int kMostLinks = 40;
    std::error_code error;
    for (int links = 0; links < kMostLinks && fs::is_symlink(path, error); ++links) {
        const fs::path folder = fs::absolute(path).parent_path();
        if (fs::equivalent(folder, "/proc/self/fd", error)) return std::stoi(path.filename());
        path = folder / fs::read_symlink(path);
    }
    return std::nullopt;
}

fs::path absolute_from_environment(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr && value[0] == '/' ? value : "";
}

}  // namespace

std::vector<std::string> start_program(int argc, char** argv) {
    // A file that may grow no larger is then an error to report, like a full disk, not a death.
    std::signal(SIGXFSZ, SIG_IGN);
    return {argv + std::min(argc, 1), argv + argc};
}

// Here a program is never given a console of its own.
void leave_own_console() {}

bool errors_go_to_terminal() {
    return ::isatty(STDERR_FILENO) != 0;
}

void show_unread_error(const std::string& message) {
    if (errors_go_to_terminal()) return;
    // The first that is there and works; closing a dialog gives 1 as well, but not at once. The
    // message is only ever an argument, and markup is off or escaped.
    constexpr const char* kScript = R"sh(
        shown() { start=$(date +%s); "$@" || [ $(($(date +%s) - start)) -gt 1 ]; }
        escaped=$(printf %s "$1" | sed 's/&/\&amp;/g; s/</\&lt;/g; s/>/\&gt;/g; s/\\/\&#92;/g')
        shown zenity --error --no-markup --title=Interleave "--text=$1" ||
        shown kdialog --title Interleave --error "<qt><pre>$escaped</pre></qt>" ||
        shown xmessage -center -title Interleave "$(printf %s "$1" | fold -s -w 72)" ||
        notify-send --urgency=critical --app-name=Interleave -- Interleave "$escaped")sh";
    // It is not waited for and holds no pipe open, so a script that reads the error goes on.
    posix_spawn_file_actions_t files;
    ::posix_spawn_file_actions_init(&files);
    for (const int number : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
        ::posix_spawn_file_actions_addopen(&files, number, "/dev/null", O_RDWR, 0);
    const auto words =
        std::to_array<const char*>({"sh", "-c", kScript, "sh", message.c_str(), nullptr});
    pid_t child = 0;
    ::posix_spawn(&child, "/bin/sh", &files, nullptr, const_cast<char* const*>(words.data()),
                  environ);
    ::posix_spawn_file_actions_destroy(&files);
}

fs::path home_folder() {
    return absolute_from_environment("HOME");
}

fs::path data_folder() {
    if (const fs::path data = absolute_from_environment("XDG_DATA_HOME"); !data.empty())
        return data / "interleave";
    return home_folder().empty() ? "" : home_folder() / ".local/share/interleave";
}

void write_atomically(const fs::path& path, std::string_view bytes) {
    // Whoever opened it chose whether to append, and where.
    if (const std::optional<int> descriptor = descriptor_named(path)) {
        std::fflush(stdout);
        return write_all(*descriptor, bytes);
    }
    if (fs::is_other(path)) return write_all(Descriptor(path, O_WRONLY).number(), bytes);

    static std::atomic<unsigned> serial;
    const fs::path target = fs::weakly_canonical(fs::absolute(path));
    const fs::path temporary = target.parent_path() / (".interleave-" + std::to_string(::getpid()) +
                                                       "-" + std::to_string(serial++) + ".tmp");
    try {
        const Descriptor file(temporary, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW);
        write_all(file.number(), bytes);
        if (struct stat old{}; ::stat(target.c_str(), &old) == 0)
            ::fchmod(file.number(), old.st_mode & 0777);
        if (::fsync(file.number()) != 0 || ::rename(temporary.c_str(), target.c_str()) != 0)
            throw_errno();
    } catch (const std::system_error&) {
        ::unlink(temporary.c_str());
        throw;
    }
    // So that the new name survives a power cut too. Not every file system can do this.
    ::fsync(Descriptor(target.parent_path(), O_RDONLY | O_DIRECTORY).number());
}

FileLock::FileLock(const fs::path& path)
    : handle_(::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
    if (handle_ < 0) throw_errno();
    // Where the file system has no locks, saving without one is better than not saving.
    while (::flock(static_cast<int>(handle_), LOCK_EX) != 0 && errno == EINTR) {
    }
}

FileLock::~FileLock() {
    ::close(static_cast<int>(handle_));
}

}  // namespace interleave::io::platform

#endif
