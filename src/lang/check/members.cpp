#include "lang/check/members.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <vector>

#include "lang/text/source_error.hpp"
#include "lang/text/suggest.hpp"

namespace interleave::lang::check {
namespace {

void add_names(const Member& member, std::vector<std::string_view>& names) {
    if (!member.name.empty()) return names.push_back(member.name);
    for (const Member& inner : member.type->record->members) add_names(inner, names);
}

}  // namespace

std::size_t member_holding(const DataType& type, const ast::Name& name) {
    if (!type.is(DataType::Kind::Record)) {
        throw SourceError(name.span, fmt::format("'{}' has no members", type.text()),
                          type.is(DataType::Kind::Pointer) ? "it is a pointer, so write '->'"
                                                           : "only a struct or a union has");
    }
    std::vector<std::string_view> names;
    for (std::size_t i = 0; i < type.record->members.size(); ++i) {
        const auto known = static_cast<std::ptrdiff_t>(names.size());
        add_names(type.record->members[i], names);
        if (std::find(names.begin() + known, names.end(), name.text) != names.end()) return i;
    }
    throw SourceError(name.span, fmt::format("'{}' has no member '{}'", type.text(), name.text),
                      did_you_mean(name.text, names, "add it to the struct"));
}

Member member_named(const DataType& type, const ast::Name& name) {
    const std::size_t part = member_holding(type, name);
    const Member& member = type.record->members[part];
    if (!member.name.empty()) return member;
    Member inner = member_named(*member.type, name);
    inner.offset += member.offset;
    return inner;
}

}  // namespace interleave::lang::check
