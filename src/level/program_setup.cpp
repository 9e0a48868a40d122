#include "level/program_setup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <system_error>

#include "io/text_file.hpp"

namespace interleave::level {
namespace {

namespace fs = std::filesystem;

bool is_inside(const fs::path& file, const fs::path& folder) {
    std::error_code file_error;
    std::error_code folder_error;
    const fs::path real = fs::weakly_canonical(fs::absolute(file), file_error);
    const fs::path root = fs::canonical(folder.empty() ? "." : folder, folder_error);
    if (file_error || folder_error) return false;
    return std::mismatch(root.begin(), root.end(), real.begin(), real.end()).first == root.end();
}

}  // namespace

io::TextFile read_inside(const fs::path& file, const fs::path& folder) {
    if (!is_inside(file, folder)) {
        throw io::InputError(io::to_utf8(file), "this leads outside the pack's folder",
                             "copy the file into the folder");
    }
    std::error_code ignored;
    if (fs::is_other(file, ignored))
        throw io::InputError(io::to_utf8(file), "this is not an ordinary file");
    return io::read_text_file(file);
}

fs::path SourceFiles::path_of(std::string_view name) const {
    return (main_.parent_path() / io::path_from(name)).lexically_normal();
}

std::optional<lang::IncludedFile> SourceFiles::read(const fs::path& file) const {
    std::error_code ignored;
    // Whether a file outside exists is none of a pack's business either.
    if (root_ && !is_inside(file, *root_))
        throw lang::SourceError({}, "a level includes nothing outside its pack's folder",
                                "copy the file into the folder");
    if (!fs::is_regular_file(file, ignored)) return std::nullopt;
    try {
        const io::TextFile text = io::read_text_file(file);
        // Named from the main file's folder, and the same however it was reached.
        const fs::path name = fs::proximate(file, fs::absolute(main_).parent_path(), ignored);
        return lang::IncludedFile{io::to_utf8(name.generic_u8string()), text.source.text()};
    } catch (const io::InputError& error) {
        throw lang::SourceError({}, error.diagnostic().brief(), error.diagnostic().suggestion);
    }
}

void SourceFiles::freeze(std::span<const fs::path> answers) {
    is_frozen_ = true;
    std::erase_if(files_, [&](const auto& file) {
        std::error_code ignored;
        return std::ranges::any_of(answers, [&](const fs::path& answer) {
            return fs::equivalent(answer, file.first, ignored);
        });
    });
}

std::optional<lang::IncludedFile> SourceFiles::find(std::string_view name, std::string_view from) {
    std::pair<std::string, std::string> key{name, from};
    if (const auto known = known_.find(key); known != known_.end()) return known->second;
    // As written on Windows.
    std::string portable(name);
    std::replace(portable.begin(), portable.end(), '\\', '/');
    const fs::path wanted = io::path_from(portable);
    std::optional<lang::IncludedFile> found =
        read((from.empty() ? main_ : path_of(from)).parent_path() / wanted);
    for (const fs::path& folder : folders_) {
        if (!found) found = SourceFiles(main_, {}, std::nullopt).read(folder / wanted);
    }
    if (is_frozen_) return found;
    if (found) files_[path_of(found->name)] = found->text;
    return known_[std::move(key)] = found;
}

}  // namespace interleave::level
