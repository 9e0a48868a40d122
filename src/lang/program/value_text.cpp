#include "lang/program/value_text.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <utility>

namespace interleave::lang {
namespace {

using Kind = DataType::Kind;

constexpr std::size_t kLongestString = 32;

/// Goes into `leaf` as far as the byte; if `stops_at_start`, only until something starts there.
void descend(Leaf& leaf, std::uint32_t offset, bool stops_at_start) {
    while (leaf.type->is_aggregate() && !(stops_at_start && offset == 0)) {
        if (leaf.type->is(Kind::Array)) {
            const std::uint32_t size = leaf.type->inner->size();
            // The rows of a variable-length array have no size here, so it is counted flat.
            leaf.type = size == 0 ? &leaf.type->element() : leaf.type->inner;
            if (leaf.type->size() == 0) return;
            leaf.name += fmt::format("[{}]", offset / leaf.type->size());
            offset %= leaf.type->size();
            continue;
        }
        const Member* inside = nullptr;
        for (const Member& member : leaf.type->record->members) {
            if (member.offset <= offset && (inside == nullptr || member.offset > inside->offset))
                inside = &member;
        }
        if (inside == nullptr) return;
        if (!inside->name.empty()) leaf.name += "." + inside->name;
        leaf.type = inside->type;
        offset -= inside->offset;
    }
}

Leaf part_at(const Program& program, BlockId block, std::uint32_t offset, bool stops_at_start) {
    Leaf leaf{block_name(program, block), nullptr};
    const Site* site = program.find_site(block);
    if (site == nullptr || site->type == nullptr || site->type->size() == 0) {
        if (site != nullptr && site->type != nullptr && site->type->is(Kind::Array)) {
            leaf.type = site->type;
            descend(leaf, offset, stops_at_start);
        } else if (offset != 0) {
            leaf.name += fmt::format("+{}", offset);
        }
        return leaf;
    }
    leaf.type = site->type;
    const std::uint32_t size = site->type->size();
    const bool ends_in_array = site->type->is(Kind::Record) &&
                               !site->type->record->members.empty() &&

                               !site->type->record->members.back().type->is_complete();
    if (site->kind == Site::Kind::Heap && !ends_in_array &&
        (offset >= size || (site->is_array && !(stops_at_start && offset == 0)))) {
        leaf.name += fmt::format("[{}]", offset / size);
        offset %= size;
    }
    descend(leaf, offset, stops_at_start);
    return leaf;
}

std::string pointer_text(const Program& program, Word pointer) {
    if (pointer == 0) return "NULL";
    if (pointer == kWildPointer) return "(wild)";
    const BlockId block = block_of(pointer);
    const Site* site = is_pointer(pointer) ? program.find_site(block) : nullptr;
    if (site == nullptr) return std::to_string(pointer);
    const Word offset = offset_of(pointer);
    if (site_of(block) == kFunctionSite) return block_name(program, block);
    if (site_of(block) == kStringSite) {
        const std::string_view text = program.strings[serial_of(block)];
        if (offset >= 0 && static_cast<std::size_t>(offset) <= text.size()) {
            const std::string_view rest = text.substr(static_cast<std::size_t>(offset));
            return lang::quoted(rest.substr(0, kLongestString)) +
                   (rest.size() > kLongestString ? "..." : "");
        }
    }
    if (offset < 0) return fmt::format("&{} - {}", block_name(program, block), -offset);
    const Leaf part = part_at(program, block, static_cast<std::uint32_t>(offset), true);
    // A pointer to a whole array is rare.
    return "&" + part.name + (part.type != nullptr && part.type->is(Kind::Array) ? "[0]" : "");
}

}  // namespace

std::string quoted(std::string_view bytes) {
    std::string text = "\"";
    for (const char c : bytes) {
        if (c == '\n' || c == '\t' || c == '"' || c == '\\') {
            text += {'\\', c == '\n' ? 'n' : (c == '\t' ? 't' : c)};
        } else if (static_cast<unsigned char>(c) < ' ' || static_cast<unsigned char>(c) >= 0x7F) {
            text += fmt::format("\\{:03o}", static_cast<unsigned char>(c));
        } else {
            text += c;
        }
    }
    return text + '"';
}

std::string value_text(const Program& program, Word value, Scalar scalar) {
    if (is_unwritten(value)) return "?";
    if (is_thread_handle(value) && index_of(maker_of(block_of(value))) < program.threads.size())
        return program.thread(maker_of(block_of(value))).name;
    switch (scalar) {
        case Scalar::Bool: return value != 0 ? "true" : "false";
        case Scalar::Pointer: return pointer_text(program, value);
        case Scalar::Float: return fmt::format("{}", static_cast<float>(real_of(value, scalar)));
        case Scalar::Double: return fmt::format("{}", real_of(value, scalar));
        case Scalar::UnsignedLong: return std::to_string(static_cast<std::uint64_t>(value));
        default: return std::to_string(from_bits(value, scalar));
    }
}

std::string value_text(const Program& program, Word value, Scalar scalar, const DataType* type) {
    if (type != nullptr && is_enum(type->element()) && !is_unwritten(value)) {
        for (const Member& enumerator : type->element().record->members) {
            if (from_bits(enumerator.offset, enumerator.type->scalar) == from_bits(value, scalar))
                return enumerator.name;
        }
    }
    return value_text(program, value, scalar);
}

std::string block_name(const Program& program, BlockId block) {
    const Site* site = program.find_site(block);
    if (site == nullptr) return "unknown memory";
    if (site_of(block) == kFunctionSite) return program.functions[serial_of(block)];
    if (site_of(block) == kStringSite)
        return lang::quoted(program.strings[serial_of(block)].substr(0, kLongestString));
    if (site->kind == Site::Kind::Global) return site->name;
    std::string name = site->name;
    if (site->kind == Site::Kind::Heap || number_of(block) > 0)
        name += fmt::format("#{}", number_of(block) + 1);
    const std::size_t maker = index_of(maker_of(block));
    const bool has_owner = program.threads.size() > 1 && maker < program.threads.size() &&
                           !(site->kind == Site::Kind::Heap && program.reuses_blocks);
    return has_owner ? program.threads[maker].name + "'s " + name : name;
}

std::string part_name(std::string name, const DataType& type, std::uint32_t offset, bool is_whole) {
    Leaf leaf{std::move(name), &type};
    descend(leaf, offset, is_whole);
    return leaf.name;
}

Leaf leaf_at(const Program& program, BlockId block, std::uint32_t offset) {
    return part_at(program, block, offset, false);
}

}  // namespace interleave::lang
