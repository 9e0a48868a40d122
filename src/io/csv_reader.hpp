#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "io/diagnostic.hpp"

namespace interleave::io {

struct CsvCell {
    /// Without its quotes, or the space around it.
    std::string text;
    lang::Span span;
};

struct CsvRow {
    /// Never empty, and the last is never blank.
    std::vector<CsvCell> cells;

    /// Blank, past the end of the row.
    [[nodiscard]] CsvCell at(std::size_t column) const;
};

struct CsvTable {
    TextFile file;
    /// Without blank ones.
    std::vector<CsvRow> rows;

    /// Throws InputError.
    [[noreturn]] void fail(const CsvCell& cell, const std::string& message,
                           std::string suggestion = {}) const;
};

/// A table as spreadsheets save it, split by commas, semicolons or tabs. Throws InputError.
[[nodiscard]] CsvTable read_csv(const std::filesystem::path& path);

}  // namespace interleave::io
