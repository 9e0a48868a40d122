#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <utility>

#include "io/json/json.hpp"
#include "io/json/json_writer.hpp"

namespace interleave::ui {

/// Asks something of the page's script, in JSON, and waits for its answer. The requests are the
/// methods of `Services` in src/web/page/services.js.
class PageLink {
public:
    using Transport = std::function<std::string(const std::string&)>;

    explicit PageLink(Transport transport) : transport_(std::move(transport)) {}

    /// The answer is an object.
    io::Json call(std::string_view method, io::JsonOut arguments = io::JsonOut::object()) const {
        return io::parse_json(
            {"the page", lang::Source(transport_(arguments.set("method", method).compact()))});
    }

private:
    Transport transport_;
};

}  // namespace interleave::ui
