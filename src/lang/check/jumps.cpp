#include "lang/check/jumps.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lang/text/source_error.hpp"
#include "lang/text/suggest.hpp"

namespace interleave::lang::check {
namespace {

[[noreturn]] void fail_jump_in(Span span) {
    throw SourceError(span, "this jumps into a block that must be entered at its start",
                      "move the label out of the section, lock or the like that it is in");
}

}  // namespace

checked::Destination& Jumps::destination_named(std::string_view name) {
    checked::Destination*& known = named_[name];
    if (known == nullptr) known = &destinations_.emplace_back();
    return *known;
}

const checked::Destination* Jumps::add_label(const ast::Stmt& label) {
    if (!labels_.emplace(label.section, Spot{&label, guards_}).second) {
        throw SourceError(label.span, fmt::format("there is already a label '{}'", label.section),
                          "give one of them another name");
    }
    return &(destination_named(label.section) = {label.span, false, guards_.size()});
}

const checked::Destination* Jumps::add_goto(const ast::Stmt& jump) {
    gotos_.push_back({&jump, guards_});
    return &destination_named(jump.section);
}

const checked::Switch& Jumps::switch_for(const ast::Stmt& label) const {
    if (innermost_switch.statement == nullptr)
        throw SourceError(label.span, "this is not inside a switch", "put it in one, or remove it");
    if (guards_.size() != innermost_switch.guards) fail_jump_in(label.span);
    return *innermost_switch.statement;
}

const checked::Destination* Jumps::add_case(const ast::Stmt& label, std::optional<Word> value) {
    std::vector<checked::Switch::Case>& cases = innermost_switch.statement->cases;
    if (std::ranges::contains(cases, value, &checked::Switch::Case::value))
        throw SourceError(label.span, "this switch already has this case", "remove one of the two");
    destinations_.push_back({label.span, true, guards_.size()});
    cases.push_back({value, &destinations_.back()});
    return &destinations_.back();
}

void Jumps::check_gotos() const {
    for (const auto& [jump, guards] : gotos_) {
        const auto label = labels_.find(jump->section);
        if (label == labels_.end()) {
            std::vector<std::string_view> known;
            known.reserve(labels_.size());
            for (const auto& entry : labels_) known.push_back(entry.first);
            throw SourceError(jump->span, fmt::format("there is no label '{}'", jump->section),
                              did_you_mean(jump->section, known, "add it, in this function"));
        }
        const std::vector<const ast::Stmt*>& needed = label->second.guards;
        if (!needed.empty() && !std::ranges::contains(guards, needed.back()))
            fail_jump_in(jump->span);
    }
}

}  // namespace interleave::lang::check
