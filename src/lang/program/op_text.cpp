#include "lang/program/op_text.hpp"

#include <fmt/format.h>

#include <string_view>
#include <utility>

#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {
namespace {

std::string indexed(std::string name, const Routine& routine, const Operand& index) {
    return index.present() ? fmt::format("{}[{}]", name, operand_text(routine, index))
                           : std::move(name);
}

std::string calculation_text(const Routine& routine, const Op& op) {
    const std::string a = operand_text(routine, op.a);
    if (!op.b.present()) return fmt::format("{}{}", spelling_of(op.operation), a);
    return fmt::format("{} {} {}", a, spelling_of(op.operation), operand_text(routine, op.b));
}

std::string targeted_text(const Program& program, const Routine& routine, const Op& op) {
    std::string target = place_text(program, routine, op.target);
    switch (op.code) {
        case OpCode::Load:
        case OpCode::TransactionLoad: return target;
        case OpCode::Store:
        case OpCode::TransactionStore: return target + " = " + operand_text(routine, op.a);
        case OpCode::MonitorEnter: return "enter " + target;
        case OpCode::MonitorLeave: return "leave " + target;
        case OpCode::Relock:
            return (program.variable(op.target.variable).type == Type::Monitor ? "re-enter "
                                                                               : "relock ") +
                   target;
        default: break;
    }
    if (op.code == OpCode::ConditionWait && !program.variable(op.target.variable).monitor) {
        target += ", " + place_text(program, routine, op.guard);
    }
    for (const Operand& argument : {op.a, op.b}) {
        if (argument.present()) target += ", " + operand_text(routine, argument);
    }
    return fmt::format("{}({})", verb_of(op.code), target);
}

std::string action_text(const Program& program, const Routine& routine, const Op& op) {
    if (has_target(op.code)) return targeted_text(program, routine, op);
    const auto section = [&] {
        const std::string& name = program.sections[op.extent];
        return name.empty() ? "critical section" : name;
    };
    const auto element = [&] {
        return indexed(operand_text(routine, op.a), routine, op.target.index);
    };
    switch (op.code) {
        case OpCode::Compute: return calculation_text(routine, op);
        case OpCode::Branch: return "test " + calculation_text(routine, op);
        case OpCode::Repeat: return "loop again";
        case OpCode::LocalLoad: return element();
        case OpCode::LocalStore: return element() + " = " + operand_text(routine, op.b);
        case OpCode::LocalFill:
            return fmt::format("fill {} with {}", element(), operand_text(routine, op.b));
        case OpCode::AtomicBegin: return "atomic block";
        case OpCode::Check: return "check " + operand_text(routine, op.a);
        case OpCode::TransactionBegin: return "begin transaction";
        case OpCode::TransactionCommit: return "commit";
        case OpCode::EnterCritical: return "enter " + section();
        case OpCode::EnterReading: return "start reading " + section();
        case OpCode::LeaveSection: return "leave " + section();
        case OpCode::End: return "finished";
        default: return single_line(program.source.text(op.span));
    }
}

}  // namespace

std::string value_text(Word value, bool is_bool) {
    if (is_bool) return value != 0 ? "true" : "false";
    return std::to_string(value);
}

std::string operand_text(const Routine& routine, const Operand& operand) {
    switch (operand.kind) {
        case Operand::Kind::Register:
            return fmt::format("r{}", operand.value - static_cast<Word>(routine.local_slots) + 1);
        case Operand::Kind::Local: return routine.locals[index_of(operand.local)].name;
        default: return value_text(operand.value, operand.is_bool);
    }
}

std::string place_text(const Program& program, const Routine& routine, const Place& place) {
    const Variable& variable = program.variable(place.variable);
    // Inside a monitor, the author wrote the short name.
    const std::size_t prefix = variable.monitor ? variable.name.find('.') + 1 : 0;
    return indexed(variable.name.substr(prefix), routine, place.index);
}

std::string section_text(const Program& program, std::size_t section) {
    const std::string& name = program.sections[section];
    return name.empty() ? "the critical section" : "section " + name;
}

std::string op_text(const Program& program, const Routine& routine, const Op& op) {
    std::string text = action_text(program, routine, op);
    if (op.result.present()) text = operand_text(routine, op.result) + " = " + text;
    return op.hoisted ? text + " (hoisted)" : text;
}

}  // namespace interleave::lang
