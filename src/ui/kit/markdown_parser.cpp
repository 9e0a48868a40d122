#include "ui/kit/markdown_parser.hpp"

#include <md4c.h>

#include <optional>
#include <utility>

namespace interleave::ui::markdown {
namespace {

struct Builder {
    std::vector<Block> blocks;
    /// For each open list or quote: the next number, if it counts.
    std::vector<std::optional<unsigned>> lists;
    std::string bullet;
    bool in_block = false;
    int bold = 0;
    int italic = 0;
    int code = 0;

    void open(Block::Kind kind) {
        blocks.push_back({kind, static_cast<int>(lists.size()), std::exchange(bullet, {}), {}});
        in_block = kind != Block::Kind::Rule;
    }

    void enter(MD_BLOCKTYPE type, const void* detail) {
        in_block = false;
        if (type == MD_BLOCK_UL || type == MD_BLOCK_QUOTE) lists.emplace_back();
        if (type == MD_BLOCK_OL)
            lists.emplace_back(static_cast<const MD_BLOCK_OL_DETAIL*>(detail)->start);
        if (type == MD_BLOCK_LI)
            bullet = lists.back() ? std::to_string((*lists.back())++) + "." : "\u2022";
        if (type == MD_BLOCK_H) open(Block::Kind::Heading);
        if (type == MD_BLOCK_CODE) open(Block::Kind::Code);
        if (type == MD_BLOCK_HR) open(Block::Kind::Rule);
    }

    void leave(MD_BLOCKTYPE type) {
        in_block = false;
        if (type == MD_BLOCK_UL || type == MD_BLOCK_OL || type == MD_BLOCK_QUOTE) lists.pop_back();
    }

    void span(MD_SPANTYPE type, int change) {
        if (type == MD_SPAN_STRONG) bold += change;
        if (type == MD_SPAN_EM || type == MD_SPAN_A) italic += change;
        if (type == MD_SPAN_CODE) code += change;
    }

    void add(MD_TEXTTYPE type, std::string_view text) {
        if (!in_block) open(Block::Kind::Paragraph);
        if (type == MD_TEXT_SOFTBR) text = " ";
        for (const auto& [entity, meaning] : {std::pair{"&amp;", "&"},
                                              {"&lt;", "<"},
                                              {"&gt;", ">"},
                                              {"&quot;", "\""},
                                              {"&nbsp;", "\u00A0"}}) {
            if (type == MD_TEXT_ENTITY && text == entity) text = meaning;
        }
        std::vector<Run>& runs = blocks.back().runs;
        const bool joins =
            !runs.empty() &&
            (blocks.back().kind == Block::Kind::Code ||
             (type != MD_TEXT_BR && runs.back().text != "\n" && runs.back().bold == (bold > 0) &&
              runs.back().italic == (italic > 0) && runs.back().code == (code > 0)));
        if (!joins) runs.push_back({{}, bold > 0, italic > 0, code > 0});
        runs.back().text += text;
    }
};

Builder& builder_of(void* data) {
    return *static_cast<Builder*>(data);
}

}  // namespace

std::vector<Block> parse(std::string_view text) {
    MD_PARSER parser{};
    parser.flags = MD_FLAG_NOHTML;
    parser.enter_block = [](MD_BLOCKTYPE type, void* detail, void* data) {
        builder_of(data).enter(type, detail);
        return 0;
    };
    parser.leave_block = [](MD_BLOCKTYPE type, void*, void* data) {
        builder_of(data).leave(type);
        return 0;
    };
    parser.enter_span = [](MD_SPANTYPE type, void*, void* data) {
        builder_of(data).span(type, 1);
        return 0;
    };
    parser.leave_span = [](MD_SPANTYPE type, void*, void* data) {
        builder_of(data).span(type, -1);
        return 0;
    };
    parser.text = [](MD_TEXTTYPE type, const MD_CHAR* characters, MD_SIZE size, void* data) {
        builder_of(data).add(type, {characters, size});
        return 0;
    };
    Builder builder;
    if (!text.empty()) md_parse(text.data(), static_cast<MD_SIZE>(text.size()), &parser, &builder);
    return std::move(builder.blocks);
}

}  // namespace interleave::ui::markdown
