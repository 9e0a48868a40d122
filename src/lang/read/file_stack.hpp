#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/read/workspace.hpp"

namespace interleave::lang {

struct HeaderName {
    std::string name;
    bool is_quoted = false;
    std::size_t token_count = 0;  ///< That spelled it.
};

/// The `"name"` or `<name>` that the tokens start with.
[[nodiscard]] std::optional<HeaderName> header_name_in(std::span<const Token> tokens);

/// The files that are being read, with the innermost on top. It starts with the predefined macros
/// on top of the main file.
class FileStack {
public:
    FileStack(Workspace& workspace, Source& source);

    [[nodiscard]] const Token& peek() const { return open_.back().file->tokens[open_.back().next]; }
    /// Not at the end of the file.
    Token take();
    std::vector<Token> take_line();

    [[nodiscard]] std::size_t depth() const { return open_.size(); }
    [[nodiscard]] Provenance provenance() const { return open_.back().file->provenance; }
    [[nodiscard]] bool can_include(const HeaderName& header, Span directive);
    void include(const HeaderName& header, Span directive);
    void close() { open_.pop_back(); }
    void never_include_again() { open_.back().file->is_once = true; }

    /// For `__FILE__` and `__LINE__`, which `#line` may change.
    [[nodiscard]] const std::string& presumed_name() const { return open_.back().presumed_name; }
    [[nodiscard]] std::int64_t presumed_line(Span span) const;
    void presume(Span directive, std::int64_t next_line, std::optional<std::string> name);

private:
    struct File {
        std::string name;
        Provenance provenance = Provenance::Program;
        std::string_view text;
        std::vector<Token> tokens = {};  ///< Empty until it is first opened.
        bool is_once = false;
    };
    struct OpenFile {
        File* file;
        std::string presumed_name;
        Span directive;  ///< Stands for each token of a built-in file, which is not in the source.
        std::size_t next = 0;
        std::int64_t line_shift = 0;
    };

    File* find(const HeaderName& header, Span directive);
    File* find_system_header(std::string_view name);
    File* find_users_file(const std::string& name, Span directive);
    void count_bytes(std::size_t bytes, Span directive);
    void open(File& file, Span directive);

    Workspace& workspace_;
    Source& source_;
    File main_;
    File predefined_;
    std::map<std::string_view, File> system_files_;
    std::map<std::string, File> users_files_;
    /// By the name asked for and the file that asked; null if there was none.
    std::map<std::pair<std::string, std::string>, File*> searches_;
    std::vector<OpenFile> open_;
    std::size_t bytes_ = 0;
};

}  // namespace interleave::lang
