#pragma once

#include <span>
#include <vector>

#include "lang/lower/draft.hpp"

/// Locals: slots in the frame, or blocks that a slot points to.
namespace interleave::lang::lower {

/// The value of what was never given one: zero, unless this is C.
Operand unset(Draft& draft, Origin origin, Scalar scalar);
Operand unset_result(Draft& draft, const Function& function);
Operand declare_with(Draft& draft, const Declaration& declaration, Operand value, Span span);
Operand declare_hidden(Draft& draft, Operand value, Span span);
/// A slot that whoever starts the routine fills.
Operand receive(Draft& draft, const Declaration* parameter, Span span);
std::vector<Operand> receive_all(Draft& draft, const Function& function, Span span);
/// A slot for the pointer to another thread's local.
Operand borrow(Draft& draft, const Declaration& local);
Operand size_in_bytes(Draft& draft, const DataType& type, Span span);
void make_owned_blocks(Draft& draft, const Stmt& statement);
void fill_block(Draft& draft, const Declaration& declaration);
void lower_declaration(Draft& draft, const Declaration& declaration);
void bind_parameters(Draft& draft, const Function& function, std::span<const Operand> arguments);

}  // namespace interleave::lang::lower
