#ifdef _WIN32

#include <windows.h>
// After windows.h, which they need.
#include <fcntl.h>
#include <io.h>
#include <shellapi.h>
#include <utf8.h>

#include <atomic>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "io/platform/platform.hpp"
#include "io/text_file.hpp"

namespace interleave::io::platform {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void throw_last_error() {
    throw std::system_error(static_cast<int>(GetLastError()), std::system_category());
}

fs::path from_environment(const wchar_t* name) {
    const wchar_t* value = _wgetenv(name);
    return value != nullptr ? value : L"";
}

HANDLE open(const fs::path& path, DWORD disposition) {
    const HANDLE file =
        CreateFileW(path.c_str(), GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE,
                    nullptr, disposition, FILE_ATTRIBUTE_NORMAL, nullptr);
    if (file == INVALID_HANDLE_VALUE) throw_last_error();
    return file;
}

}  // namespace

std::vector<std::string> start_program(int /*argc*/, char** /*argv*/) {
    SetConsoleOutputCP(CP_UTF8);
    _setmode(_fileno(stdout), _O_BINARY);
    // The narrow arguments have been through a code page, which may lack their letters.
    int count = 0;
    wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
    std::vector<std::string> arguments;
    for (int i = 1; i < count; ++i) arguments.push_back(to_utf8(wide[i]));
    LocalFree(wide);
    return arguments;
}

void leave_own_console() {
    DWORD process = 0;
    if (GetConsoleProcessList(&process, 1) == 1) FreeConsole();
}

bool errors_go_to_terminal() {
    return _isatty(_fileno(stderr)) != 0;
}

void show_unread_error(const std::string& message) {
    // A console that no shell shares closes with the program, before it can be read.
    DWORD process = 0;
    const DWORD kind = GetFileType(GetStdHandle(STD_ERROR_HANDLE));
    if (GetConsoleProcessList(&process, 1) > 1 || kind == FILE_TYPE_DISK || kind == FILE_TYPE_PIPE)
        return;
    const std::u16string wide = utf8::utf8to16(utf8::replace_invalid(message));
    MessageBoxW(nullptr, reinterpret_cast<const wchar_t*>(wide.c_str()), L"Interleave",
                MB_OK | MB_ICONERROR | MB_SETFOREGROUND);
}

fs::path home_folder() {
    return from_environment(L"USERPROFILE");
}

fs::path data_folder() {
    const fs::path data = from_environment(L"APPDATA");
    return data.empty() ? data : data / "Interleave";
}

void write_atomically(const fs::path& path, std::string_view bytes) {
    static std::atomic<unsigned> serial;
    const fs::path temporary =
        path.parent_path() / (".interleave-" + std::to_string(GetCurrentProcessId()) + "-" +
                              std::to_string(serial++) + ".tmp");
    const HANDLE file = open(temporary, CREATE_ALWAYS);
    DWORD written = 0;
    bool ok =
        WriteFile(file, bytes.data(), static_cast<DWORD>(bytes.size()), &written, nullptr) != 0 &&
        written == bytes.size() && FlushFileBuffers(file) != 0;
    DWORD error = GetLastError();
    CloseHandle(file);
    // A reader, or a virus scanner, may have the old file open for a moment.
    for (int tries = 10;
         ok && MoveFileExW(temporary.c_str(), path.c_str(),
                           MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) == 0;) {
        error = GetLastError();
        ok = --tries > 0;
        Sleep(20);
    }
    if (ok) return;
    DeleteFileW(temporary.c_str());
    SetLastError(error);
    throw_last_error();
}

FileLock::FileLock(const fs::path& path)
    : handle_(reinterpret_cast<std::intptr_t>(open(path, OPEN_ALWAYS))) {
    OVERLAPPED from_start{};
    LockFileEx(reinterpret_cast<HANDLE>(handle_), LOCKFILE_EXCLUSIVE_LOCK, 0, 1, 0, &from_start);
}

FileLock::~FileLock() {
    CloseHandle(reinterpret_cast<HANDLE>(handle_));
}

}  // namespace interleave::io::platform

#endif
