#include "io/json/json_writer.hpp"

#include <algorithm>
#include <cstddef>
#include <nlohmann/json.hpp>
#include <utility>

#include "io/json/json.hpp"

namespace interleave::io {
namespace {

using Value = nlohmann::ordered_json;

/// A file name need not be valid UTF-8, and must not stop a report.
std::string dump(const Value& value, int indent) {
    return value.dump(indent, ' ', false, Value::error_handler_t::replace);
}

}  // namespace

JsonOut::JsonOut() : value_(std::make_unique<Value>()) {}
JsonOut::JsonOut(bool value) : value_(std::make_unique<Value>(value)) {}
JsonOut::JsonOut(int value) : value_(std::make_unique<Value>(value)) {}
JsonOut::JsonOut(std::int64_t value) : value_(std::make_unique<Value>(value)) {}
JsonOut::JsonOut(std::uint64_t value) : value_(std::make_unique<Value>(value)) {}
JsonOut::JsonOut(double value) : value_(std::make_unique<Value>(value)) {}
JsonOut::JsonOut(std::string_view value) : value_(std::make_unique<Value>(std::string(value))) {}
JsonOut::JsonOut(JsonOut&& other) noexcept = default;
JsonOut& JsonOut::operator=(JsonOut&& other) noexcept = default;
JsonOut::~JsonOut() = default;

JsonOut JsonOut::array() {
    JsonOut out;
    *out.value_ = Value::array();
    return out;
}

JsonOut JsonOut::object() {
    JsonOut out;
    *out.value_ = Value::object();
    return out;
}

JsonOut JsonOut::copy_of(const Json& json) {
    if (json.kind == Json::Kind::Bool) return json.number != 0;
    if (json.kind == Json::Kind::Integer) return json.number;
    if (json.kind == Json::Kind::String) return json.text;
    // No format of ours holds a fraction.
    if (json.kind != Json::Kind::Array && json.kind != Json::Kind::Object) return {};
    JsonOut out = json.kind == Json::Kind::Array ? array() : object();
    for (const Json& child : json.children) {
        if (json.kind == Json::Kind::Array) {
            out.add(copy_of(child));
        } else {
            out.set(child.key, copy_of(child));
        }
    }
    return out;
}

JsonOut JsonOut::lines(std::string_view text) {
    if (text.find('\n') == std::string_view::npos) return text;
    JsonOut out = array();
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        out.add(text.substr(start, end - start));
        start = end + 1;
    }
    return out;
}

JsonOut& JsonOut::set(std::string_view key, JsonOut value) {
    (*value_)[std::string(key)] = std::move(*value.value_);
    return *this;
}

JsonOut& JsonOut::add(JsonOut value) {
    value_->push_back(std::move(*value.value_));
    return *this;
}

std::string JsonOut::compact() const {
    return dump(*value_, -1);
}

std::string JsonOut::pretty() const {
    return dump(*value_, 2) + "\n";
}

}  // namespace interleave::io
