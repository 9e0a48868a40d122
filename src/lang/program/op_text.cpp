#include "lang/program/op_text.hpp"

#include <fmt/format.h>

#include <string_view>
#include <utility>

#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {
namespace {

/// A constant has the name of its enumerator, if it has one.
std::string argument_text(const Program& program, const Routine& routine, const Op& op,
                          const Operand& operand) {
    return operand.is_constant() ? value_text(program, operand.value, operand.scalar,
                                              type_in(program, routine, op, operand))
                                 : operand_text(program, routine, operand);
}

std::string indexed(std::string name, const Program& program, const Routine& routine,
                    const Operand& index) {
    return index.present() ? fmt::format("{}[{}]", name, operand_text(program, routine, index))
                           : std::move(name);
}

std::string calculation_text(const Program& program, const Routine& routine, const Op& op) {
    const std::string a = argument_text(program, routine, op, op.a);
    if (!op.b.present()) return fmt::format("{}{}", spelling_of(op.operation), a);
    return fmt::format("{} {} {}", a, spelling_of(op.operation),
                       argument_text(program, routine, op, op.b));
}

std::string targeted_text(const Program& program, const Routine& routine, const Op& op) {
    std::string target = place_text(program, routine, op.target);
    switch (op.code) {
        case OpCode::Load:
        case OpCode::TransactionLoad: return target + (op.order != Order::Plain ? " (atomic)" : "");
        case OpCode::Store:
        case OpCode::TransactionStore:
            return target + " = " + argument_text(program, routine, op, op.a) +
                   (op.order != Order::Plain ? " (atomic)" : "");
        case OpCode::FetchAdd:
            if (op.operation == Operator::Add) break;
            return fmt::format("fetch({} {}= {})", target, spelling_of(op.operation),
                               argument_text(program, routine, op, op.a));
        case OpCode::Initialise:
            if (!row_of(program.variable(op.target.variable).type).start)
                return fmt::format("initialise({})", target);
            break;
        case OpCode::MonitorEnter: return "enter " + target;
        case OpCode::MonitorLeave: return "leave " + target;
        case OpCode::Relock:
            return (program.variable(op.target.variable).type == Type::Monitor ? "re-enter "
                                                                               : "relock ") +
                   target;
        default: break;
    }
    if (waits_on_condition(op.code) && !program.variable(op.target.variable).monitor) {
        target += ", " + place_text(program, routine, op.guard);
    }
    for (const Operand& argument : {op.a, op.b}) {
        if (argument.present()) target += ", " + argument_text(program, routine, op, argument);
    }
    return fmt::format("{}({})", verb_of(op.code), target);
}

std::string index_text(const Program& program, const Routine& routine, const Op& op) {
    const bool counts_bytes = op.b.is_constant() && op.b.value == 1;
    return fmt::format("{} + {}{}", operand_text(program, routine, op.a),
                       operand_text(program, routine, op.target.index),
                       counts_bytes ? "" : " * " + operand_text(program, routine, op.b));
}

std::string action_text(const Program& program, const Routine& routine, const Op& op) {
    if (has_target(op.code)) return targeted_text(program, routine, op);
    const auto section = [&] {
        const std::string& name = program.sections[op.extent];
        return name.empty() ? "critical section" : name;
    };
    const auto first = [&] { return operand_text(program, routine, op.a); };
    const auto element = [&] {
        return indexed(operand_text(program, routine, op.a), program, routine, op.target.index);
    };
    switch (op.code) {
        case OpCode::Compute: return calculation_text(program, routine, op);
        case OpCode::Branch: return "test " + calculation_text(program, routine, op);
        case OpCode::Repeat: return "loop again";
        case OpCode::LocalLoad: return element();
        case OpCode::LocalStore: return element() + " = " + operand_text(program, routine, op.b);
        case OpCode::LocalFill:
            return fmt::format("fill {} with {}", element(), operand_text(program, routine, op.b));
        case OpCode::AtomicBegin: return "atomic block";
        case OpCode::Check: return "check " + operand_text(program, routine, op.a);
        case OpCode::TransactionBegin: return "begin transaction";
        case OpCode::TransactionCommit: return "commit";
        case OpCode::EnterCritical: return "enter " + section();
        case OpCode::EnterReading: return "start reading " + section();
        case OpCode::LeaveSection: return "leave " + section();
        case OpCode::Convert:
        case OpCode::Expose: return fmt::format("({}) {}", name_of(op.scalar), first());
        case OpCode::Index: return index_text(program, routine, op);
        case OpCode::Allocate: return "make room for " + program.sites[op.extent].name;
        case OpCode::OwnBlock: return "this thread's &" + program.sites[op.extent].name;
        case OpCode::Release: return "end of " + first().substr(1);
        case OpCode::Malloc: return fmt::format("allocate {} bytes", first());
        case OpCode::Free: return fmt::format("free({})", first());
        case OpCode::Call:
            return "call " +
                   routine.calls[index_of(routine.statement_of(routine.ops[op.alternative]).call)]
                       .name;
        case OpCode::Return: return op.a.present() ? "return " + first() : "return";
        case OpCode::ReserveThread: return "new thread for " + first();
        case OpCode::Spawn: return "start the thread";
        case OpCode::Join: return "join " + first();
        case OpCode::Finish: return "end the thread";
        case OpCode::Exit: return "exit with " + first();
        case OpCode::Pick:
            if (const std::optional<LibraryChoice> choice = library_choice(program, op))
                return fmt::format("choose {}", choice->topic);
            return op.in_library ? "any random number" : "any number below " + first();
        case OpCode::End: return "finished";
        default: return single_line(program.source.text(op.span));
    }
}

}  // namespace

std::string operand_text(const Program& program, const Routine& routine, const Operand& operand) {
    switch (operand.kind) {
        case Operand::Kind::Register:
            return fmt::format("r{}", operand.value - static_cast<Word>(routine.local_slots) + 1);
        case Operand::Kind::Local: {
            const Local& local = routine.locals[index_of(operand.local)];
            return (local.is_addressed ? "&" : "") + local.name;
        }
        default: return value_text(program, operand.value, operand.scalar);
    }
}

const DataType* type_in(const Program& program, const Routine& routine, const Op& op,
                        const Operand& operand) {
    if (operand.kind == Operand::Kind::Local)
        return routine.locals[index_of(operand.local)].declared;
    if (operand.kind == Operand::Kind::Register) {
        const auto writes_it = [&](const Op& each) {
            return each.result.in_frame() && each.result.value == operand.value;
        };
        const Op* writer = &op;
        if (&operand != &op.result) {
            // A copy of an op has no ops before it.
            if (!routine.owns(&op)) return nullptr;
            while (writer != routine.ops.data() && !writes_it(*--writer)) {
            }
        }
        return writes_it(*writer) && reads_memory(writer->code)
                   ? program.variable(writer->target.variable).declared
                   : nullptr;
    }
    if (writes_memory(op.code))
        return op.code == OpCode::FetchAdd ? nullptr
                                           : program.variable(op.target.variable).declared;
    const Operand& other = !op.b.present() ? op.result : (&operand == &op.a ? op.b : op.a);
    const bool keeps_its_meaning = op.operation == Operator::None ||
                                   op.operation == Operator::Equal ||
                                   op.operation == Operator::NotEqual;
    return keeps_its_meaning && other.in_frame() ? type_in(program, routine, op, other) : nullptr;
}

std::string place_text(const Program& program, const Routine& routine, const Place& place) {
    const Variable& variable = program.variable(place.variable);
    if (variable.is_indirect) {
        if (!variable.name.empty()) return variable.name;
        const std::string pointer = operand_text(program, routine, place.index);
        if (place.offset != 0) return fmt::format("*({} + {} bytes)", pointer, place.offset);
        return pointer.starts_with('&') ? pointer.substr(1) : "*" + pointer;
    }
    // Inside a monitor, the author wrote the short name.
    const std::size_t prefix = variable.monitor ? variable.name.find('.') + 1 : 0;
    return indexed(variable.name.substr(prefix), program, routine, place.index);
}

std::optional<LibraryChoice> library_choice(const Program& program, const Op& op) {
    if (op.code != OpCode::Pick || op.extent == 0) return std::nullopt;
    const std::string_view text = program.refusals[op.extent - 1];
    const std::size_t first = text.find('|') + 1;
    const std::size_t second = text.rfind('|') + 1;
    return LibraryChoice{text.substr(0, first - 1),
                         {text.substr(first, second - 1 - first), text.substr(second)}};
}

std::string section_text(const Program& program, std::size_t section) {
    const std::string& name = program.sections[section];
    return name.empty() ? "the critical section" : "section " + name;
}

std::string op_text(const Program& program, const Routine& routine, const Op& op) {
    std::string text = action_text(program, routine, op);
    if (op.result.present() && op.code != OpCode::Allocate)
        text = operand_text(program, routine, op.result) + " = " + text;
    return op.hoisted ? text + " (hoisted)" : text;
}

}  // namespace interleave::lang
