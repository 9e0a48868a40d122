#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/diagnostic.hpp"
#include "lang/read/environment.hpp"

namespace interleave::level {

/// What the user adds to a program, as on a compiler's command line.
struct ProgramSetup {
    std::vector<std::string> defines;
    std::vector<std::filesystem::path> include_folders;
    /// In place of a level's own.
    std::optional<std::vector<std::string>> arguments;
    std::optional<std::string> input{};

    bool operator==(const ProgramSetup&) const = default;
};

/// The files beside a level that its code is in, or includes. Each is read once, so the level goes
/// on compiling whatever then happens on disk.
class SourceFiles {
public:
    /// `main` is where the code is. With a `root`, nothing outside that is read.
    SourceFiles(std::filesystem::path main, std::vector<std::filesystem::path> folders,
                std::optional<std::filesystem::path> root)
        : main_(std::move(main)), folders_(std::move(folders)), root_(std::move(root)) {}

    /// For lang::Environment. Throws lang::SourceError if the file is there but cannot be used.
    [[nodiscard]] std::optional<lang::IncludedFile> find(std::string_view name,
                                                         std::string_view from);
    /// From here on nothing more is remembered, so any number of threads may call `find`. `answers`
    /// are no part of `files()`, even if something included them.
    void freeze(std::span<const std::filesystem::path> answers);

    /// With their texts.
    [[nodiscard]] const std::map<std::filesystem::path, std::string>& files() const {
        return files_;
    }
    /// Of a file that `find` gave.
    [[nodiscard]] std::filesystem::path path_of(std::string_view name) const;

private:
    [[nodiscard]] std::optional<lang::IncludedFile> read(const std::filesystem::path& file) const;

    std::filesystem::path main_;
    std::vector<std::filesystem::path> folders_;
    std::optional<std::filesystem::path> root_;
    std::map<std::pair<std::string, std::string>, std::optional<lang::IncludedFile>> known_;
    std::map<std::filesystem::path, std::string> files_;
    bool is_frozen_ = false;
};

/// Refuses what lies outside the folder once links are followed, and pipes and devices, which could
/// keep a reader waiting for ever. Throws InputError.
[[nodiscard]] io::TextFile read_inside(const std::filesystem::path& file,
                                       const std::filesystem::path& folder);

}  // namespace interleave::level
