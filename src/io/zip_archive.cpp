#include "io/zip_archive.hpp"

#ifdef INTERLEAVE_ZIP
#include <zip.h>
#endif
#ifdef INTERLEAVE_ZIP_LIBRARY
#include <dlfcn.h>
#endif

#include <algorithm>
#include <array>

#include "io/code_pages.hpp"
#include "io/text_file.hpp"

namespace interleave::io {

bool starts_like_zip(std::string_view bytes) {
    // An entry, the end of an empty zip, or the first part of a split one.
    return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6") ||
           bytes.starts_with("PK\7\10");
}

#ifdef INTERLEAVE_ZIP
namespace {

#ifdef INTERLEAVE_ZIP_LIBRARY
/// It brings libcrypto with it, which would add a quarter to the time that any command takes to
/// start.
void* find_in_libzip(const char* function) {
    static void* const library = dlopen(INTERLEAVE_ZIP_LIBRARY, RTLD_NOW);
    void* const found = library != nullptr ? dlsym(library, function) : nullptr;
    if (found == nullptr)
        throw ZipError("reading a zip needs " INTERLEAVE_ZIP_LIBRARY
                       "; install it, or unpack the zip and grade the folder");
    return found;
}
#define LIBZIP(function) (reinterpret_cast<decltype(&(function))>(find_in_libzip(#function)))
#else
#define LIBZIP(function) function
#endif

std::string cause_of(zip_error_t* error) {
    switch (LIBZIP(zip_error_code_zip)(error)) {
        case ZIP_ER_NOPASSWD:
        case ZIP_ER_WRONGPASSWD:
        case ZIP_ER_ENCRNOTSUPP: return "the zip is encrypted; unpack it with its password";
        case ZIP_ER_COMPNOTSUPP: return "the zip is compressed in an unusual way; unpack it first";
#ifdef ZIP_ER_TRUNCATED_ZIP
        case ZIP_ER_TRUNCATED_ZIP:
#endif
        case ZIP_ER_NOZIP: return "the zip is damaged or cut short";
        default: return std::string("the zip is damaged: ") + LIBZIP(zip_error_strerror)(error);
    }
}

template <typename MakeSource>
zip_t* open_source(const MakeSource& make_source) {
    zip_error_t error;
    LIBZIP(zip_error_init)(&error);
    const std::unique_ptr<zip_error_t, void (*)(zip_error_t*)> cleanup(&error,
                                                                       LIBZIP(zip_error_fini));
    if (zip_source_t* source = make_source(&error)) {
        if (zip_t* archive = LIBZIP(zip_open_from_source)(source, ZIP_RDONLY, &error))
            return archive;
        LIBZIP(zip_source_free)(source);
    }
    throw ZipError(cause_of(&error));
}

}  // namespace

ZipArchive ZipArchive::from_file(const std::filesystem::path& path) {
    return ZipArchive({open_source([&](zip_error_t* error) {
                           return LIBZIP(zip_source_file_create)(to_utf8(path).c_str(), 0, -1,
                                                                 error);
                       }),
                       LIBZIP(zip_discard)});
}

ZipArchive ZipArchive::from_bytes(std::string_view bytes) {
    return ZipArchive({open_source([&](zip_error_t* error) {
                           return LIBZIP(zip_source_buffer_create)(bytes.data(), bytes.size(), 0,
                                                                   error);
                       }),
                       LIBZIP(zip_discard)});
}

std::size_t ZipArchive::size() const {
    return static_cast<std::size_t>(LIBZIP(zip_get_num_entries)(handle_.get(), 0));
}

std::vector<std::string> ZipArchive::names() const {
    const auto name = [&](std::size_t entry, zip_flags_t encoding) {
        const char* text = LIBZIP(zip_get_name)(handle_.get(), entry, encoding);
        if (text == nullptr) throw ZipError(cause_of(LIBZIP(zip_get_error)(handle_.get())));
        return std::string(text);
    };
    std::vector<std::string> all;
    std::vector<std::size_t> guessed;
    std::vector<std::string> bytes;
    for (std::size_t entry = 0; entry < size(); ++entry) {
        all.push_back(name(entry, ZIP_FL_ENC_GUESS));
        std::string raw = name(entry, ZIP_FL_ENC_RAW);
        if (raw == all.back()) continue;
        guessed.push_back(entry);
        bytes.push_back(std::move(raw));
    }
    std::vector<std::string> texts = from_likely_code_page(bytes);
    for (std::size_t i = 0; i < texts.size(); ++i) all[guessed[i]] = std::move(texts[i]);
    return all;
}

std::string ZipArchive::read(std::size_t entry, std::size_t most) const {
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
        LIBZIP(zip_fopen_index)(handle_.get(), entry, 0), LIBZIP(zip_fclose));
    if (!file) throw ZipError(cause_of(LIBZIP(zip_get_error)(handle_.get())));
    std::string bytes;
    std::array<char, 16'384> chunk{};
    while (bytes.size() < most) {
        const zip_int64_t count = LIBZIP(zip_fread)(file.get(), chunk.data(),
                                                    std::min(chunk.size(), most - bytes.size()));
        if (count < 0) throw ZipError(cause_of(LIBZIP(zip_file_get_error)(file.get())));
        if (count == 0) break;
        bytes.append(chunk.data(), static_cast<std::size_t>(count));
    }
    return bytes;
}

#else
namespace {

[[noreturn]] void refuse() {
    throw ZipError(
        "this build of Interleave cannot read zips; unpack the zip, and grade the folder");
}

}  // namespace

ZipArchive ZipArchive::from_file(const std::filesystem::path&) {
    refuse();
}
ZipArchive ZipArchive::from_bytes(std::string_view) {
    refuse();
}
std::size_t ZipArchive::size() const {
    refuse();
}
std::vector<std::string> ZipArchive::names() const {
    refuse();
}
std::string ZipArchive::read(std::size_t, std::size_t) const {
    refuse();
}

#endif

}  // namespace interleave::io
