#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

#include "lang/text/source.hpp"

namespace interleave::lang {

/// A mistake at a place in some text. Whoever knows the text's file prints it.
class SourceError : public std::runtime_error {
public:
    SourceError(Span span, const std::string& message, std::string suggestion = {})
        : std::runtime_error(message), span_(span), suggestion_(std::move(suggestion)) {}

    [[nodiscard]] Span span() const { return span_; }
    [[nodiscard]] const std::string& suggestion() const { return suggestion_; }

    struct Header {
        std::string name;
        std::string text;
    };
    /// The included file that the span is in; null if it is in the text that was compiled.
    [[nodiscard]] const Header* header() const { return header_.get(); }
    void set_header(Header header) { header_ = std::make_shared<Header>(std::move(header)); }

private:
    Span span_;
    std::string suggestion_;
    std::shared_ptr<const Header> header_;
};

/// The program needs more of something than there is, and might not if fewer of its calls were
/// expanded.
class LimitError : public SourceError {
public:
    using SourceError::SourceError;
};

/// Counts the depth of a recursive walk, and refuses input that would exhaust the stack.
class NestingGuard {
public:
    NestingGuard(int& depth, int limit, Span span) : depth_(depth) {
        if (depth_ >= limit) {
            throw LimitError(span, "this is nested more than " + std::to_string(limit) + " deep",
                             "split it into simpler parts");
        }
        ++depth_;
    }
    ~NestingGuard() { --depth_; }
    NestingGuard(const NestingGuard&) = delete;
    NestingGuard& operator=(const NestingGuard&) = delete;

private:
    int& depth_;
};

}  // namespace interleave::lang
