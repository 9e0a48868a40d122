#include "game/words/memory_text.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <utility>

#include "game/words/names.hpp"
#include "lang/limits.hpp"
#include "lang/program/op_text.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/vocabulary/spellings.hpp"
#include "vm/facilities/threads.hpp"
#include "vm/library/chance.hpp"

namespace interleave::game {
namespace {

using vm::Cause;
using EventKind = vm::Event::Kind;

struct Deed {
    std::size_t step;
    ThreadId thread;
    const lang::Op* op;
};

template <typename Fits>
std::optional<Deed> last_deed(const Run& run, const Fits& fits) {
    for (std::size_t step = run.cursor(); step-- > 0;) {
        for (const vm::Event& event : run.steps()[step].events) {
            if (fits(event)) return Deed{step + 1, run.steps()[step].move.thread, event.op};
        }
    }
    return std::nullopt;
}

std::string when(const Run& run, const Deed& deed) {
    return fmt::format("on {}, at step {}", run.machine().program().line_text(deed.op->span),
                       deed.step);
}

std::optional<Deed> last_on_block(const Run& run, EventKind kind, lang::BlockId block) {
    return last_deed(run, [&](const vm::Event& event) {
        return event.kind == kind && vm::block_under(event.address) == block;
    });
}

std::string birth_of(const Run& run, lang::BlockId block) {
    const lang::Program& program = run.machine().program();
    const lang::Site& site = program.site(site_of(block));
    if (site.kind == lang::Site::Kind::Fixed) return "";
    if (site.kind != lang::Site::Kind::Heap)
        return fmt::format(" It is declared on {}.", program.line_text(site.span));
    const std::optional<Deed> made = last_on_block(run, EventKind::Allocated, block);
    return made ? fmt::format(" {} allocated it {}.", thread_name(run.machine(), made->thread),
                              when(run, *made))
                : fmt::format(" It was allocated on {}.", program.line_text(site.span));
}

std::string death_of(const Run& run, lang::BlockId block) {
    const std::optional<Deed> ended = last_on_block(run, EventKind::Freed, block);
    if (!ended) return "";
    const std::string who = thread_name(run.machine(), ended->thread);
    if (ended->op->code == lang::OpCode::Free)
        return fmt::format(" {} freed it {}.", who, when(run, *ended));
    return fmt::format(" It ceased to exist when {} {} {}.", who,
                       ended->op->code == lang::OpCode::Finish ? "ended" : "left its scope",
                       when(run, *ended));
}

std::string explain_bounds(const Run& run, const std::string& who, const std::string& where) {
    const Word pointer = run.fault().detail;
    const lang::Program& program = run.machine().program();
    const lang::BlockId id = lang::block_of(pointer);
    const std::optional<vm::Block> block = run.view().find_block(pointer);
    const std::size_t bytes =
        block ? block->bytes : program.strings[lang::serial_of(id)].size() + 1;
    const Word offset = lang::offset_of(pointer);
    const lang::Op& op = *run.fault().op;
    const std::uint32_t size =
        has_target(op.code) ? program.variable(op.target.variable).declared->size() : 1;
    return fmt::format("{} went {} of {} in {}: that has {}, and this {} {} at offset {}.{}", who,
                       offset < 0 ? "before the start" : "past the end",
                       code_span(block_name(program, id)), where, lang::counted(bytes, "byte"),
                       writes_memory(op.code) ? "writes" : "needs", size, offset,
                       birth_of(run, id));
}

std::string explain_object_fault(const Run& run, const std::string& who, const std::string& where) {
    const vm::Machine& machine = run.machine();
    const vm::Fault& fault = run.fault();
    if (fault.cause == Cause::Busy) {
        const bool frees = !uses_object(fault.op->code);
        return fmt::format("{} ran {} while {} was still {}.", who, where,
                           thread_names(machine, vm::tagged(fault.detail)),
                           frees ? "asleep on an object in that memory" : "using it");
    }
    const auto object = static_cast<vm::Address>(fault.detail);
    if (fault.cause == Cause::Uninitialised)
        return fmt::format("{} ran {}, but {} was never initialised.", who, where,
                           cell_name(machine, object));
    const std::optional<Deed> destroyed = last_deed(run, [&](const vm::Event& event) {
        return event.kind == EventKind::Destroyed && event.address == object;
    });
    return fmt::format(
        "{} ran {}, but {} {}.", who, where, cell_name(machine, object),
        destroyed ? fmt::format("had been destroyed by {} {}",
                                thread_name(machine, destroyed->thread), when(run, *destroyed))
                  : "is not initialised");
}

std::string use_of_unwritten(const lang::Op& op) {
    using lang::OpCode;
    if (op.code == OpCode::Check) return "asserted";
    if (op.code == OpCode::Service) return "printed";
    if (op.in_library) return "used";
    if (op.code == OpCode::Branch || op.code == OpCode::CompareAndSwap) return "tested";
    return op.code == OpCode::Compute ? "divided by" : "used";
}

std::string explain_unwritten(const Run& run, const std::string& who, const std::string& where) {
    const lang::Program& program = run.machine().program();
    std::string lead = fmt::format("{} {} a value that was never written, in {}.", who,
                                   use_of_unwritten(*run.fault().op), where);
    const std::size_t number = index_of(lang::origin_of(run.fault().detail));
    if (number >= program.origins.size()) return lead;
    const lang::Origin& origin = program.origins[number];
    const std::string name = code_span(origin.name);
    const std::string line = program.line_text(origin.span);
    switch (origin.kind) {
        case lang::Origin::Kind::Local:
            return fmt::format(
                "{} It comes from {}, which is declared on {} with no starting value.", lead, name,
                line);
        case lang::Origin::Kind::Heap:
            return fmt::format(
                "{} It comes from {}, which is allocated on {}; only `calloc` clears memory.", lead,
                name, line);
        case lang::Origin::Kind::Result: break;
    }
    return fmt::format("{} It is the result of {}, on {}, which ended without returning one.", lead,
                       name, line);
}

std::string explain_bad_join(const Run& run, const std::string& who, const std::string& where) {
    const std::optional<ThreadId> slot =
        vm::threads::slot_of(run.machine().program(), run.fault().detail);
    if (!slot)
        return fmt::format("{} ran {} on a `pthread_t` that no `pthread_create` had set.", who,
                           where);
    const std::optional<Deed> joined = last_deed(run, [&](const vm::Event& event) {
        return event.kind == EventKind::Joined && event.value == static_cast<Word>(*slot);
    });
    return fmt::format(
        "{} ran {}, but {} {}.", who, where, thread_name(run.machine(), *slot),
        joined ? fmt::format("had already been joined by {} {}",
                             thread_name(run.machine(), joined->thread), when(run, *joined))
               : "is detached");
}

}  // namespace

std::optional<std::string> explain_memory_fault(const Run& run, const std::string& who,
                                                const std::string& where) {
    const lang::Program& program = run.machine().program();
    const vm::Fault& fault = run.fault();
    const lang::BlockId block = lang::block_of(fault.detail);
    const auto name = [&] { return code_span(block_name(program, block)); };
    const auto pointer = [&] {
        return code_span(value_text(program, fault.detail, lang::Scalar::Pointer));
    };
    switch (fault.cause) {
        case Cause::NullPointer:
            return fmt::format("{} followed a null pointer in {}.", who, where);
        case Cause::Dangling: {
            const bool is_heap = program.site(site_of(block)).kind == lang::Site::Kind::Heap;
            return fmt::format("{} used {} {}, in {}.{}{}", who, name(),
                               is_heap ? "after it was freed" : "after its frame had gone", where,
                               birth_of(run, block), death_of(run, block));
        }
        case Cause::OutOfBounds: return explain_bounds(run, who, where);
        case Cause::WildPointer:
            return fmt::format("{} followed {}, which points to no object, in {}.", who, pointer(),
                               where);
        case Cause::Misaligned:
            return fmt::format(
                "{} used a pointer that is not aligned for its type, at offset {} of {}, in {}.",
                who, lang::offset_of(fault.detail), name(), where);
        case Cause::ReadOnly:
            return fmt::format("{} wrote to {}, which is constant, in {}.", who, name(), where);
        case Cause::BadFree:
            return fmt::format("{} passed {}, which `malloc` did not give, to {}.", who, pointer(),
                               where);
        case Cause::DoubleFree:
            return fmt::format("{} freed {} a second time, in {}.{}{}", who, name(), where,
                               birth_of(run, block), death_of(run, block));
        case Cause::BadCall:
            return fmt::format("{} called {}, which is no function of that type, in {}.", who,
                               pointer(), where);
        case Cause::BadSize:
            return fmt::format("{} gave a size or count of {} in {}.", who, fault.detail, where);
        case Cause::BadFormat:
            return fmt::format(
                "{} ran {}, whose {} has no value of the right type, or is no conversion that C "
                "has.",
                who, where,
                code_span(lang::quoted(std::string{'%', static_cast<char>(fault.detail)})));
        case Cause::Destroyed:
        case Cause::Uninitialised:
        case Cause::Busy: return explain_object_fault(run, who, where);
        case Cause::Unwritten: return explain_unwritten(run, who, where);
        case Cause::NotJoinable: return explain_bad_join(run, who, where);
        default: return std::nullopt;
    }
}

std::optional<std::string> explain_memory_limit(const vm::Machine& machine,
                                                const vm::Fault& fault) {
    namespace limits = lang::limits;
    const std::string where = fmt::format("{} on {}", source_quote(machine, fault.op->span),
                                          machine.program().line_text(fault.op->span));
    switch (fault.cause) {
        case Cause::MemoryFull:
            return fmt::format(
                "{} needs more memory than this machine has: {} MiB in all, {} MiB in one block, "
                "and {} blocks from one place.",
                where, limits::kMemoryBytes >> 20U, limits::kBlockBytes >> 20U,
                lang::grouped(lang::kBlocksPerLane));
        case Cause::TooDeep:
            return fmt::format("{} would be more than {} calls deep.", where,
                               lang::grouped(limits::kRecursion));
        case Cause::TooManyThreads:
            return fmt::format(
                "{} would make more threads at once than the {} that this machine has room for. "
                "Use fewer.",
                where, machine.thread_count());
        case Cause::OutputTooLong:
            return fmt::format("{} would bring the output past {} KiB.", where,
                               limits::kOutputBytes >> 10U);
        case Cause::SampleTooSmall:
            return fmt::format(
                "Only {} of the values of {} were tried, and a run can go round a loop that "
                "none of them leads out of. Each value is tried of {} with {} up to {}.",
                vm::chance::kSamples, where, code_span("rand() % n"), code_span("n"),
                limits::kPicks);
        case Cause::Unsupported:
            return fmt::format("A run reaches {}: {}.", where,
                               machine.program().refusals[fault.op->extent]);
        default: return std::nullopt;
    }
}

std::string explain_long_loop(const lang::Program& program, const lang::CountedLoop& loop) {
    using Knob = lang::CountedLoop::Knob;
    std::string cure = "Give it a smaller bound";
    if (loop.knob == Knob::Define) cure = "Shrink it with " + code_span("-D " + loop.name + "=2");
    if (loop.knob == Knob::Macro)
        cure = fmt::format("Shrink it by setting {} to 2 on {}", code_span(loop.name),
                           program.line_text(loop.value));
    if (loop.knob == Knob::Number)
        cure =
            fmt::format("Shrink it by changing {} on {} to 2",
                        code_span(program.source.text(loop.value)), program.line_text(loop.value));
    if (loop.knob == Knob::Argument)
        cure = fmt::format("Shrink it by passing 2 as argument {}", loop.argument);
    return fmt::format(
        "The loop at {} on {} goes round too often to try every schedule. {}: a few rounds show "
        "what many do.",
        code_span(program.source.text(loop.span)), program.line_text(loop.span), cure);
}

}  // namespace interleave::game
