// nlohmann's parser does the parsing; this follows it through the text to record positions.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include "io/json/json.hpp"
#include "io/json/strict_json.hpp"
#include "io/text_file.hpp"

namespace interleave::io {
namespace {

using Kind = Json::Kind;

class TreeBuilder final : public nlohmann::json_sax<nlohmann::json> {
public:
    explicit TreeBuilder(std::string_view text) : text_(text) {}

    Json root;

    bool null() override { return add(Kind::Null); }
    bool boolean(bool value) override { return add(Kind::Bool, value ? 1 : 0); }
    bool number_integer(number_integer_t value) override { return add(Kind::Integer, value); }
    bool number_unsigned(number_unsigned_t value) override {
        return add(Kind::Integer,
                   static_cast<std::int64_t>(std::min<number_unsigned_t>(value, INT64_MAX)));
    }
    bool number_float(number_float_t /*value*/, const string_t& /*text*/) override {
        return add(Kind::Fraction);
    }
    bool binary(binary_t& /*value*/) override { return false; }
    bool string(string_t& value) override {
        add(Kind::String);
        if (value.find('\0') != std::string::npos)
            last_->fail("text cannot hold the character \\u0000", "remove it");
        std::replace(value.begin(), value.end(), kTabStandIn, '\t');
        last_->text = std::move(value);
        return true;
    }
    bool key(string_t& value) override {
        key_span_ = next_token();
        if (!open_.back().keys.insert(value).second) {
            throw lang::SourceError(key_span_, fmt::format("the key \"{}\" is given twice", value),
                                    "keep one of them, or merge the two");
        }
        key_ = std::move(value);
        return true;
    }
    bool start_object(std::size_t /*size*/) override { return open(Kind::Object); }
    bool start_array(std::size_t /*size*/) override { return open(Kind::Array); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }

    bool parse_error(std::size_t position, const std::string& /*token*/,
                     const nlohmann::json::exception& /*error*/) override {
        const std::uint32_t previous_end = cursor_;
        const lang::Span token = next_token();
        if (token.begin == text_.size()) {
            if (open_.empty())
                throw lang::SourceError({}, "the file is empty",
                                        R"(the smallest level is { "code": "thread A { }" })");
            const Json& unclosed = *open_.back().value;
            unclosed.fail("the file ends before this is closed",
                          unclosed.kind == Kind::Array ? "add the missing ]" : "add the missing }");
        }
        if (text_[token.begin] == '"' && position > token.begin &&
            !nlohmann::json::accept(text_.substr(token.begin, token.end - token.begin))) {
            const auto at = static_cast<std::uint32_t>(std::min(position - 1, text_.size()));
            const bool unclosed = at == text_.size() || text_[at] == '\n';
            throw lang::SourceError(
                unclosed ? token : lang::Span{at, at + 1},
                unclosed ? "this string is not closed on its line"
                         : "this cannot stand in a JSON string",
                unclosed ? "end it with \", and write several lines as an array of strings"
                         : R"(write a backslash as \\)");
        }
        const std::string_view between = text_.substr(previous_end, token.begin - previous_end);
        const std::size_t separator = between.find_first_of(",:");
        const bool follows_directly = separator == std::string_view::npos;
        const bool follows_key = previous_end > 0 && previous_end == key_span_.end;
        const bool starts_value =
            std::string_view("\"{[").find(text_[token.begin]) != std::string_view::npos;
        if (follows_key && (follows_directly || between[separator] != ':')) {
            throw lang::SourceError({previous_end, previous_end}, "expected ':' after the key",
                                    "add ':' here");
        }
        if (follows_directly && starts_value && !open_.empty() &&
            !open_.back().value->children.empty()) {
            throw lang::SourceError({previous_end, previous_end},
                                    "expected ',' before the next item", "add ',' here");
        }
        throw lang::SourceError(
            token, "this is not valid JSON here",
            R"(keys and text go in double quotes, a quote in text is \", and brackets must match)");
    }

private:
    struct Open {
        Json* value;
        std::unordered_set<std::string> keys;
    };

    lang::Span next_token() {
        const std::size_t begin =
            std::min(text_.find_first_not_of(" \t\r\n,:", cursor_), text_.size());
        std::size_t end = begin + 1;
        if (begin < text_.size() && text_[begin] == '"') {
            while (end < text_.size() && text_[end] != '"' && text_[end] != '\n')
                end += text_[end] == '\\' ? 2 : 1;
            ++end;
        } else {
            end = std::max(end, text_.find_first_of(" \t\r\n,:[]{}\"", begin));
        }
        cursor_ = static_cast<std::uint32_t>(std::min(end, text_.size()));
        return {static_cast<std::uint32_t>(begin), cursor_};
    }

    bool add(Kind kind, std::int64_t number = 0) {
        last_ = open_.empty() ? &root : &open_.back().value->children.emplace_back();
        last_->kind = kind;
        last_->number = number;
        last_->span = next_token();
        last_->key = std::exchange(key_, {});
        last_->key_span = key_span_;
        if (++values_ > kMaxJsonValues)
            last_->fail(fmt::format("the file holds more than {} values", kMaxJsonValues),
                        "split it");
        return true;
    }

    bool open(Kind kind) {
        add(kind);
        if (open_.size() == kMaxJsonDepth)
            last_->fail(fmt::format("this is nested more than {} deep", kMaxJsonDepth),
                        "flatten it");
        open_.push_back({last_, {}});
        return true;
    }

    bool close() {
        open_.back().value->span.end = next_token().end;
        open_.pop_back();
        return true;
    }

    std::string_view text_;
    std::uint32_t cursor_ = 0;
    std::vector<Open> open_;
    Json* last_ = nullptr;
    std::string key_;
    lang::Span key_span_;
    std::size_t values_ = 0;
};

}  // namespace

Json parse_json(const TextFile& file, GuessesInStrings guesses) {
    const std::string text = to_strict_json(file.source.text());
    const auto refuse_guesses = [&] {
        refuse_guesses_outside(file, [&](std::uint32_t offset) { return text[offset] == ' '; });
    };
    if (guesses == GuessesInStrings::Refuse) refuse_guesses();
    TreeBuilder builder(text);
    try {
        nlohmann::json::sax_parse(text, &builder);
    } catch (const lang::SourceError& error) {
        // The encoding is the better answer, if the mistake is at a guess.
        if (std::binary_search(file.guessed.begin(), file.guessed.end(), error.span().begin))
            refuse_guesses();
        throw;
    }
    return std::move(builder.root);
}

}  // namespace interleave::io
