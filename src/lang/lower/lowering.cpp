#include "lang/lower/lowering.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "lang/lower/routines.hpp"
#include "lang/thread_limit.hpp"

namespace interleave::lang::lower {
namespace {

void lower_members(Unit& unit, const checked::Members& members) {
    Program& program = unit.program;
    for (const checked::Property& property : members.invariants)
        program.invariants.push_back(lower_property(unit, property));
    for (const checked::Property& property : members.possibles)
        program.possibles.push_back(lower_property(unit, property));
    for (const Function* function : members.functions) {
        if (program.dialect == Dialect::Level && !unit.called.contains(function))
            lower_uncalled(unit, *function);
    }
}

void add_created_thread(Unit& unit, ThreadStart start) {
    Program& program = unit.program;
    const std::string& function = program.functions[serial_of(block_of(start.pointer))];
    Thread thread;
    thread.name = function;
    for (int count = 2; program.find_thread(thread.name); ++count)
        thread.name = fmt::format("{}#{}", function, count);
    thread.code = lower_start(unit, start);
    thread.start = start.pointer;
    require_room_for_threads(program.threads.size() + 1, thread.code.span);
    program.threads.push_back(std::move(thread));
}

void lower_routines(Unit unit) {
    Program& program = unit.program;
    const checked::File& file = unit.file;
    for (const checked::Thread& thread : file.threads) {
        for (std::size_t i = 0; i < thread.instances; ++i)
            program.threads[thread.first + i].code =
                lower_thread(unit, thread, static_cast<Word>(i));
    }
    if (file.main != nullptr) program.threads.front().code = lower_main(unit, *file.main);
    // Each of these may start more.
    for (std::size_t i = 0; i < unit.starts.size(); ++i) add_created_thread(unit, unit.starts[i]);
    if (file.final_block)
        program.final_block = lower_final(unit, *file.final_block, file.final_span);
    if (!file.set_up.empty()) program.set_up = lower_set_up(unit, file.set_up);
    lower_members(unit, file.members);
    for (const checked::Members& monitor : file.monitors) lower_members(unit, monitor);
}

}  // namespace

void lower_file(const checked::File& file, std::span<const MacroUse> macro_uses, bool optimise,
                Program& program) {
    std::vector<Span> macros;
    for (const MacroUse& use : macro_uses) {
        if (use.takes_arguments) macros.push_back(use.use);
    }
    std::ranges::sort(macros, {}, &Span::begin);
    if (program.dialect == Dialect::Level)
        return lower_routines({program, file, optimise, false, macros});
    Program unlowered = program;
    try {
        lower_routines({program, file, optimise, false, macros});
    } catch (const LimitError&) {
        program = std::move(unlowered);
        lower_routines({program, file, optimise, true, macros});
    }
}

}  // namespace interleave::lang::lower
