#ifndef _WIN32

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <system_error>

#include "level/platform.hpp"

namespace interleave::level::platform {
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

    void write_all(std::string_view bytes) const {
        if (number_ < 0) throw_errno();
        while (!bytes.empty()) {
            const ssize_t written = ::write(number_, bytes.data(), bytes.size());
            if (written < 0 && errno != EINTR) throw_errno();
            if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
        }
    }

private:
    int number_;
};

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

fs::path home_folder() {
    return absolute_from_environment("HOME");
}

fs::path data_folder() {
    if (const fs::path data = absolute_from_environment("XDG_DATA_HOME"); !data.empty())
        return data / "interleave";
    return home_folder().empty() ? "" : home_folder() / ".local/share/interleave";
}

void write_atomically(const fs::path& path, std::string_view bytes) {
    // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
    if (fs::is_other(path)) return Descriptor(path, O_WRONLY).write_all(bytes);

    static std::atomic<unsigned> serial;
    const fs::path target = fs::weakly_canonical(fs::absolute(path));
    const fs::path temporary = target.parent_path() / (".interleave-" + std::to_string(::getpid()) +
                                                       "-" + std::to_string(serial++) + ".tmp");
    try {
        const Descriptor file(temporary, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW);
        file.write_all(bytes);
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

}  // namespace interleave::level::platform

#endif
