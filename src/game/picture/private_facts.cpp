#include "game/picture/private_facts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "game/picture/box_rows.hpp"
#include "game/words/names.hpp"
#include "lang/program/op_text.hpp"
#include "lang/program/value_text.hpp"
#include "lang/read/lexer.hpp"
#include "vm/facilities/interrupts.hpp"
#include "vm/facilities/transaction.hpp"
#include "vm/turns/scheduling.hpp"

namespace interleave::game {
namespace {

bool names_id(const lang::Program& program, const lang::Routine& code) {
    return std::ranges::any_of(lang::lex(program.source.text(code.span)),
                               [](const lang::Token& token) { return token.is("id"); });
}

std::string local_fact(const vm::View& view, ThreadId thread, const lang::Local& local,
                       bool hides_values) {
    constexpr std::uint32_t kMostElements = 8;
    std::vector<std::string> values;
    for (std::uint32_t i = 0; i < std::min(local.length, kMostElements); ++i) {
        const Word value = view.frame(thread)[local.slot + i];
        values.push_back(hides_values ? "?"
                         : local.declared != nullptr
                             ? typed_text(view.machine(), value, local.declared->element())
                             : lang::value_text(view.machine().program(), value, local.scalar));
    }
    if (!local.is_array && values.front().starts_with('&'))
        return local.name + " \u2192 " + values.front().substr(1);
    return fmt::format("{} = {}{}", local.name, fmt::join(values, " "),
                       local.length > kMostElements ? " \u2026" : "");
}

}  // namespace

std::vector<std::string> private_facts(const vm::View& view, ThreadId thread, bool hides_values) {
    const vm::Machine& machine = view.machine();
    const lang::Routine& code = view.code(thread);
    const auto shown = [&](std::string value) { return hides_values ? "?" : std::move(value); };
    std::vector<std::string> facts;
    if (machine.has_priorities() && !machine.handlers().contains(thread)) {
        const Word own = machine.program().thread(thread).priority.value_or(0);
        const Word effective = vm::scheduling::effective_priority(view, thread);
        facts.push_back(effective == own ? fmt::format("priority {}", own)
                                         : fmt::format("priority {} \u2192 {}", own, effective));
        if ((view.field(thread, vm::Field::Flags) & vm::flag::kArrived) == 0)
            facts.emplace_back("not started");
    }
    if (machine.options().cooperative && vm::tagged(view[view.layout().running()]).contains(thread))
        facts.emplace_back("has the processor");
    if (vm::interrupts::masking(view).contains(thread)) facts.emplace_back("interrupts off");
    if (view.identity(thread) != thread)
        facts.push_back("on top of " + machine.name_of(view.identity(thread)));
    const std::string& name = machine.name_of(thread);
    // A created thread's number is only that of its slot.
    if (machine.program().thread(thread).start == 0 && name.ends_with(']') &&
        names_id(machine.program(), code)) {
        const std::size_t first = name.find('[') + 1;
        facts.push_back("id = " + name.substr(first, name.size() - first - 1));
    }
    for (const lang::Local* local : view.locals(thread)) {
        // One with an address is drawn in memory.
        if (!local->is_hidden && !local->is_addressed && local->name != "argv")
            facts.push_back(local_fact(view, thread, *local, hides_values));
    }
    for (std::uint32_t number = 0; number < code.registers && !view.op(thread).in_library;
         ++number) {
        if ((view.op(thread).live_registers >> number & 1U) == 0) continue;
        const Word slot = Word{code.local_slots} + number;
        const lang::Op* writer = &view.op(thread);
        while (writer != code.ops.data() &&
               !((--writer)->result.in_frame() && writer->result.value == slot)) {
        }
        facts.push_back(fmt::format(
            "r{} = {}", number + 1,
            shown(lang::value_text(machine.program(), view.frame(thread)[slot],
                                   writer->result.scalar,
                                   type_in(machine.program(), code, *writer, writer->result)))));
    }
    for (const vm::transaction::Entry& entry : vm::transaction::entries(view, thread)) {
        const std::string cell = machine.name_at(entry.address);
        if (entry.read)
            facts.push_back(fmt::format("saw {} = {}", cell,
                                        shown(cell_value(machine, entry.address, *entry.read))));
        if (entry.written)
            facts.push_back(fmt::format("will set {} = {}", cell,
                                        shown(cell_value(machine, entry.address, *entry.written))));
    }
    return facts;
}

}  // namespace interleave::game
