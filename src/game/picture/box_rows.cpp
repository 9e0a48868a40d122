#include "game/picture/box_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <set>
#include <span>
#include <utility>

#include "lang/program/value_text.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

using lang::DataType;
using Kind = DataType::Kind;

constexpr std::uint32_t kValuesPerRow = 8;
/// An array with more rows than this shows its ends, and the rows that have attention.
constexpr std::uint32_t kMostArrayRows = 8;
constexpr std::uint32_t kRowsAtStart = 3;
constexpr std::size_t kMostRows = 40;
constexpr std::size_t kMostColumns = 6;
constexpr std::uint32_t kLongestString = 40;

void attend(const Attention& attention, vm::Address address, BoxValue& value) {
    value.address = address;
    for (const Attention::Aim& aim : attention.aims) {
        const bool is_listed = std::ranges::any_of(value.threads, [&](const ThreadRow& row) {
            return std::ranges::count(row.threads, aim.intent.thread) > 0;
        });
        if (vm::overlap(aim.address, address) && !is_listed) value.intents.push_back(aim.intent);
    }
    value.is_raced = value.is_raced || (attention.race && vm::overlap(*attention.race, address));
}

/// Calls `add` for the rows of an array that are worth drawing, and puts gaps between them.
void add_elided(std::uint32_t count, std::uint32_t per_row, std::set<std::uint32_t> wanted,
                std::vector<BoxRow>& rows, const std::function<void(std::uint32_t)>& add) {
    const std::uint32_t total = (count + per_row - 1) / per_row;
    for (std::uint32_t row = 0; row < (total <= kMostArrayRows ? total : kRowsAtStart); ++row)
        wanted.insert(row);
    wanted.insert(total - 1);
    std::uint32_t next = 0;
    for (const std::uint32_t row : wanted) {
        if (row >= total) break;
        if (row > next)
            rows.push_back({.label = "\u2026 " + lang::grouped((row - next) * per_row) + " more",
                            .kind = BoxRow::Kind::Gap});
        add(row * per_row);
        next = row + 1;
    }
}

bool fits_in_a_row(const DataType& type) {
    return type.is(Kind::Record) && !type.record->members.empty() &&
           type.record->members.size() <= kMostColumns &&
           std::ranges::all_of(type.record->members, [](const lang::Member& member) {
               return !member.type->is_aggregate();
           });
}

class BlockRows {
public:
    BlockRows(const Moment& moment, const vm::Block& block) : moment_(moment), block_(block) {}

    void add(const std::string& label, const DataType& type, std::uint32_t offset) {
        if (rows.size() >= kMostRows || offset >= block_.bytes) return;
        if (type.is(Kind::Array)) {
            // Where the type has no length, the array takes the rest of the block.
            const DataType& element = type.inner->size() == 0 ? type.element() : *type.inner;
            add_array(label, element, offset, type.size() == 0 ? UINT32_MAX : *type.length);
        } else if (type.is(Kind::Record)) {
            for (const lang::Member& member : type.record->members)
                add(label + (label.empty() || member.name.empty() ? "" : ".") + member.name,
                    *member.type, offset + member.offset);
        } else if (offset + type.size() <= block_.bytes) {
            rows.push_back({label, {value_at(type, offset)}, offset, offset + type.size()});
        }
    }

    void add_array(const std::string& label, const DataType& element, std::uint32_t offset,
                   std::uint32_t most) {
        const std::uint32_t size = element.size();
        const std::uint32_t count = size == 0 ? 0 : std::min(most, (block_.bytes - offset) / size);
        if (count == 0) return;
        if (element.is(Kind::Number) && element.scalar == lang::Scalar::Char &&
            element.alias.empty())
            return add_string(label, offset, count);
        const std::uint32_t per_row = element.is(Kind::Number) ? kValuesPerRow : 1;
        const bool is_table = count > 1 && label.empty() && fits_in_a_row(element);
        if (is_table) {
            rows.push_back({.label = "", .kind = BoxRow::Kind::Heading});
            for (const lang::Member& member : element.record->members)
                rows.back().values.push_back({member.name, member.name});
        }
        const std::size_t rows_before = rows.size();
        add_elided(count, per_row, rows_with_attention(offset, size * per_row), rows,
                   [&](std::uint32_t first) {
                       const std::uint32_t at = offset + first * size;
                       const std::string name = fmt::format("{}[{}]", label, first);
                       if (per_row == 1 && !is_table) return add(name, element, at);
                       BoxRow row{count <= per_row ? label : name,
                                  {},
                                  at,
                                  at + size * std::min(per_row, count - first)};
                       for (std::uint32_t each = at; !is_table && each < row.end; each += size)
                           row.values.push_back(value_at(element, each));
                       for (std::size_t i = 0; is_table && i < element.record->members.size();
                            ++i) {
                           const lang::Member& member = element.record->members[i];
                           row.values.push_back(value_at(*member.type, at + member.offset));
                       }
                       rows.push_back(std::move(row));
                   });
        if (!label.empty() || (per_row > 1 && count <= per_row)) return;
        for (BoxRow& row : std::span(rows).subspan(rows_before))
            row.is_element = row.kind == BoxRow::Kind::Values;
    }

    std::vector<BoxRow> rows;

private:
    [[nodiscard]] std::set<std::uint32_t> rows_with_attention(std::uint32_t offset,
                                                              std::uint32_t row_size) const {
        std::set<std::uint32_t> found;
        for (const vm::Address place : moment_.attention.places) {
            if (found.size() < kMostArrayRows && vm::is_located(place) &&
                vm::block_under(place) == block_.id && vm::offset_in_block(place) >= offset)
                found.insert((vm::offset_in_block(place) - offset) / row_size);
        }
        // In an array that is nearly all zero, the rest is what there is to see.
        std::set<std::uint32_t> filled;
        for (std::uint32_t word = offset / 8;
             word < block_.words() && filled.size() <= kRowsAtStart; ++word) {
            const vm::Contents contents =
                moment_.now.word_under(vm::address_in(block_.id, 8 * word, 8));
            if ((contents.bits & ~contents.unwritten) != 0)
                filled.insert((std::max(8 * word, offset) - offset) / row_size);
        }
        if (filled.size() <= kRowsAtStart) found.merge(filled);
        return found;
    }

    [[nodiscard]] std::string name_at(std::uint32_t offset) const {
        return lang::leaf_at(moment_.now.machine().program(), block_.id, offset).name;
    }

    [[nodiscard]] BoxValue value_at(const DataType& type, std::uint32_t offset) const {
        const bool is_object = type.is(Kind::Object);
        const vm::Address address =
            is_object ? vm::address_in(block_.id, offset + lang::kSettingsBytes, 8)
                      : vm::address_in(block_.id, offset, lang::size_of(type.scalar));
        const auto look = [&](const vm::View& view) {
            return is_object ? view_value(view, address, type)
                             : CellView{CellView::Figure::Value,
                                        typed_text(view.machine(), view[address], type),
                                        {}};
        };
        CellView shown = look(moment_.now);
        BoxValue value{name_at(offset), std::move(shown.value), std::move(shown.rows),
                       shown.is_implied};
        const Word word = moment_.now[address];
        if (type.is(Kind::Pointer) || (!is_object && type.is_integer() && lang::is_pointer(word) &&
                                       !lang::is_thread_handle(word))) {
            value.pointer = word;
            value.pointee = type.inner;
        }
        const bool existed = moment_.before.find_block(lang::pointer_to(block_.id)).has_value();
        if (existed && look(moment_.before).value != value.text)
            value.was = look(moment_.before).value;
        attend(moment_.attention, address, value);
        return value;
    }

    void add_string(const std::string& label, std::uint32_t offset, std::uint32_t count) {
        const auto text_in = [&](const vm::View& view) {
            // Past its first zero too, since a buffer of chars need not be a string.
            std::string bytes;
            for (std::uint32_t i = 0; i < std::min(count, kLongestString); ++i) {
                const Word letter = view[vm::address_in(block_.id, offset + i, 1)];
                if (lang::is_unwritten(letter) && i == 0) return std::string("?");
                bytes += lang::is_unwritten(letter) ? '\0' : static_cast<char>(letter);
            }
            const bool is_cut = count > kLongestString && bytes.find('\0') == std::string::npos;
            bytes.resize(count > kValuesPerRow && bytes.front() != '\0'
                             ? std::min(bytes.find('\0'), bytes.size())
                             : bytes.find_last_not_of('\0') + 1);
            return lang::quoted(bytes) + (is_cut ? "\u2026" : "");
        };
        BoxValue value{name_at(offset), text_in(moment_.now)};
        if (text_in(moment_.before) != value.text) value.was = text_in(moment_.before);
        for (std::uint32_t i = 0; i < std::min(count, kLongestString) && value.intents.empty(); ++i)
            attend(moment_.attention, vm::address_in(block_.id, offset + i, 1), value);
        rows.push_back({label, {std::move(value)}, offset, offset + count});
    }

    const Moment& moment_;
    vm::Block block_;
};

}  // namespace

std::string typed_text(const vm::Machine& machine, Word value, const DataType& type) {
    if (type.alias == "pthread_t" && value > 0 &&
        std::cmp_less_equal(value, machine.thread_count()))
        return machine.name_of(static_cast<ThreadId>(value - 1));
    if (type.scalar == lang::Scalar::Char && type.alias.empty() && value >= ' ' && value <= '~')
        return {'\'', static_cast<char>(value), '\''};
    const lang::Program& program = machine.program();
    if (!lang::is_pointer(value) || lang::is_thread_handle(value) || is_floating(type.scalar))
        return lang::value_text(program, value, type.scalar, &type);
    const lang::Site* site = program.find_site(lang::block_of(value));
    const bool starts_array = site != nullptr && site->kind != lang::Site::Kind::Fixed &&
                              site->type != nullptr && site->type->is(Kind::Array) &&
                              lang::offset_of(value) == 0;
    const std::string text = lang::value_text(program, value, lang::Scalar::Pointer);
    return starts_array && !text.ends_with("[0]") ? text + "[0]" : text;
}

std::vector<BoxRow> block_rows(const Moment& moment, const vm::Block& block, const DataType* type) {
    const lang::DataTypes& types = *moment.now.machine().program().types;
    if (type == nullptr)
        type = types.of(block.bytes % 8 == 0 ? lang::Scalar::Long : lang::Scalar::UnsignedChar);
    const bool ends_in_array = type->is(Kind::Record) && !type->record->members.empty() &&
                               !type->record->members.back().type->is_complete();
    BlockRows maker(moment, block);
    if (type->size() > 0 && block.bytes >= 2 * type->size() && !ends_in_array) {
        maker.add_array("", *type, 0, UINT32_MAX);
    } else {
        maker.add("", *type, 0);
    }
    if (maker.rows.size() >= kMostRows)
        maker.rows.push_back({.label = "\u2026", .kind = BoxRow::Kind::Gap});
    return std::move(maker.rows);
}

std::vector<BoxRow> variable_rows(const Moment& moment, VariableId id) {
    const vm::Machine& machine = moment.now.machine();
    const lang::Variable& variable = machine.program().variable(id);
    const auto count = static_cast<std::uint32_t>(variable.length());
    const bool holds_pointers = is_value(variable.type) && variable.scalar == lang::Scalar::Pointer;
    const std::uint32_t per_row = is_value(variable.type) && !holds_pointers ? kValuesPerRow : 1;
    std::set<std::uint32_t> wanted;
    for (const vm::Address place : moment.attention.places) {
        const std::optional<vm::Cell> cell = machine.layout().find_cell(place);
        if (cell && cell->variable == id) wanted.insert(cell->element / per_row);
    }
    const auto value_of = [&](vm::Cell cell) {
        const vm::Address address = machine.layout().address(cell);
        const auto look = [&](const vm::View& view) {
            if (!is_value(variable.type)) return view_cell(view, cell);
            return CellView{CellView::Figure::Value,
                            typed_text(machine, view[address], variable.declared->element()),
                            {}};
        };
        CellView shown = look(moment.now);
        BoxValue value{machine.name_of(cell), std::move(shown.value), std::move(shown.rows),
                       shown.is_implied};
        if (holds_pointers) {
            value.pointer = moment.now[address];
            value.pointee = variable.declared->element().inner;
        }
        if (look(moment.before).value != value.text) value.was = look(moment.before).value;
        attend(moment.attention, address, value);
        return value;
    };
    std::vector<BoxRow> rows;
    add_elided(count, per_row, std::move(wanted), rows, [&](std::uint32_t first) {
        BoxRow row{count <= per_row ? ""
                                    : variable.element_name(first).substr(variable.name.size())};
        row.is_element = count > per_row;
        for (std::uint32_t element = first; element < std::min(count, first + per_row); ++element)
            row.values.push_back(value_of({id, element}));
        rows.push_back(std::move(row));
    });
    return rows;
}

}  // namespace interleave::game
