#pragma once

#include "native/primitives/mutex.hpp"
#include "native/real.hpp"

namespace interleave::native {

template <>
inline void make<Type::Monitor>(Object& object, const lang::Variable& variable, Word /*start*/,
                                WorldOptions /*options*/) {
    auto& door = object.emplace<mutex::AnyLock>();
    switch (variable.discipline) {
        case lang::Discipline::Mesa: door.emplace<sync::MesaMonitor>(); break;
        case lang::Discipline::Hoare: door.emplace<sync::HoareMonitor>(); break;
        case lang::Discipline::Hansen: door.emplace<sync::HansenMonitor>(); break;
    }
}

template <>
inline Flow run<OpCode::MonitorEnter>(Interpreter& self, const lang::Op& op,
                                      const ObjectUse& monitor) {
    return mutex::take(self, op, monitor);
}

template <>
inline Flow run<OpCode::MonitorLeave>(Interpreter& self, const lang::Op& op,
                                      const ObjectUse& monitor) {
    return mutex::give_up(self, op, monitor);
}

}  // namespace interleave::native
