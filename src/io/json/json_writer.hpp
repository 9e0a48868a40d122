#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

namespace interleave::io {

class Json;

/// JSON being built for output, with keys in the order given. It keeps nlohmann's large header,
/// which does the work, out of every file that writes a little JSON.
class JsonOut {
public:
    JsonOut();
    JsonOut(bool value);
    JsonOut(int value);
    JsonOut(std::int64_t value);
    JsonOut(std::uint64_t value);
    /// For `std::size_t`, where that is neither of those.
    JsonOut(std::unsigned_integral auto value) : JsonOut(std::uint64_t{value}) {}
    JsonOut(double value);
    JsonOut(std::string_view value);
    JsonOut(const std::string& value) : JsonOut(std::string_view(value)) {}
    JsonOut(const char* value) : JsonOut(std::string_view(value)) {}
    JsonOut(JsonOut&& other) noexcept;
    JsonOut& operator=(JsonOut&& other) noexcept;
    ~JsonOut();

    [[nodiscard]] static JsonOut array();
    [[nodiscard]] static JsonOut object();
    /// A value as it was read.
    [[nodiscard]] static JsonOut copy_of(const Json& json);
    /// Text as an array of its lines, which is easier to edit.
    [[nodiscard]] static JsonOut lines(std::string_view text);
    template <typename Range>
    [[nodiscard]] static JsonOut array_of(const Range& values) {
        JsonOut out = array();
        for (const auto& value : values) out.add(value);
        return out;
    }

    JsonOut& set(std::string_view key, JsonOut value);
    JsonOut& add(JsonOut value);

    /// On one line.
    [[nodiscard]] std::string compact() const;
    /// Indented, with a final newline.
    [[nodiscard]] std::string pretty() const;

private:
    std::unique_ptr<nlohmann::ordered_json> value_;
};

}  // namespace interleave::io
