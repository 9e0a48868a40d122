#pragma once

#include <string>
#include <vector>

namespace interleave::ui::markdown {

struct Run {
    /// "\n" alone is a line break.
    std::string text;
    bool bold = false;
    bool italic = false;
    bool code = false;
};

struct Block {
    enum class Kind : std::uint8_t { Paragraph, Heading, Code, Rule };

    Kind kind = Kind::Paragraph;
    /// How many lists and quotes it is in.
    int depth = 0;
    /// Of a list item.
    std::string bullet;
    std::vector<Run> runs;
};

/// HTML is not interpreted: it stays text.
[[nodiscard]] std::vector<Block> parse(std::string_view text);

}  // namespace interleave::ui::markdown
