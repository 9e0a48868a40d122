#include "lang/read/system_headers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "lang/text/plain_text.hpp"
#include "lang/text/suggest.hpp"

namespace interleave {
std::vector<std::pair<std::string_view, std::string_view>> embedded_system_headers();
}

namespace interleave::lang {
namespace {

constexpr std::string_view kPredefinedFile = "predefined.h";
constexpr std::string_view kAliasFile = "aliases.txt";

struct Unsupported {
    std::string_view names;
    std::string_view advice;
};

constexpr std::array kUnsupported{
    Unsupported{"windows.h process.h conio.h tchar.h winsock.h winsock2.h synchapi.h io.h",
                "the Windows API is not supported; use <pthread.h> and <semaphore.h>"},
    Unsupported{"mpi.h", "MPI is not supported, only threads that share memory"},
    Unsupported{"cuda.h cuda_runtime.h", "CUDA is not supported, only threads that share memory"},
    Unsupported{"dispatch/dispatch.h",
                "Apple's dispatch library is not supported; use <semaphore.h>"},
    Unsupported{"complex.h tgmath.h", "complex numbers are not supported; use <math.h>"},
    Unsupported{"ucontext.h", "switching contexts by hand is not supported; use <pthread.h>"},
};

std::string_view embedded(std::string_view wanted) {
    for (const auto& [name, text] : embedded_system_headers()) {
        if (name == wanted) return text;
    }
    return {};
}

std::map<std::string_view, std::string> gather_headers() {
    std::map<std::string_view, std::string> headers;
    for (const auto& [name, text] : embedded_system_headers()) {
        if (name != kPredefinedFile && name != kAliasFile) headers.emplace(name, text);
    }
    for (std::string_view rest = embedded(kAliasFile); !rest.empty();) {
        std::string_view line = rest.substr(0, rest.find_first_of("\r\n"));
        rest.remove_prefix(std::min(line.size() + 1, rest.size()));
        if (line.starts_with('#')) continue;
        const std::string_view meant = take_word(line);
        while (!line.empty()) headers[take_word(line)] += fmt::format("#include <{}>\n", meant);
    }
    return headers;
}

}  // namespace

const std::map<std::string_view, std::string>& system_headers() {
    static const std::map<std::string_view, std::string> headers = gather_headers();
    return headers;
}

std::string_view predefined_macros() {
    static const std::string_view text = embedded(kPredefinedFile);
    return text;
}

std::string advice_on_missing_header(std::string_view name) {
    const std::string lowered = lower_case(std::string(name));
    for (auto [names, advice] : kUnsupported) {
        while (!names.empty()) {
            if (take_word(names) == lowered) return std::string(advice);
        }
    }
    if (name.find('.') == std::string_view::npos || name.ends_with(".hpp") ||
        name.ends_with("++.h"))
        return "C++ is not supported; write C, with <stdio.h> and <pthread.h>";
    std::vector<std::string_view> known;
    for (const auto& [header, text] : system_headers()) known.push_back(header);
    return did_you_mistype(name, known,
                           "put it beside the program, or name its folder with -I FOLDER");
}

}  // namespace interleave::lang
