#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "lang/program/program.hpp"

namespace interleave::lang::lower {

enum class Label : std::uint32_t {};

/// What every op inherits from the code around it.
struct Surroundings {
    StatementId statement{};
    CallId call = kNoCall;
    LocalId innermost_local = kNoLocal;
    std::uint32_t live_locals = 0;
    std::uint32_t used_registers = 0;
    std::uint32_t pinned_registers = 0;
    std::uint32_t critical_sections = 0;
    std::uint32_t reading_sections = 0;
    bool glued = false;
    bool is_extra = false;
    /// While a library function is expanded: the user's call, whose span and statement it takes.
    std::optional<Span> library_call;
};

/// Builds a Routine op by op. Locals and registers are stacks: restoring `around` frees them.
class Emitter {
public:
    /// `budget` is shared by all routines of a program, and counts down.
    Emitter(std::size_t& budget, std::span<const Span> macros) : budget_(budget), macros_(macros) {}

    Surroundings around;

    /// The reference lasts until the next op is emitted.
    Op& emit(OpCode code, Span span);
    [[nodiscard]] Pc here() const { return static_cast<Pc>(routine_.ops.size()); }
    [[nodiscard]] std::vector<Op>& ops() { return routine_.ops; }

    [[nodiscard]] Label new_label();
    void place(Label label);
    void jump(Label target);
    /// Gives the last op its ways on.
    void set_next(Label target);
    void set_alternative(Label target);

    /// The statements of a library call, or of one macro, count as one.
    void begin_statement(Span span, bool is_if = false);
    [[nodiscard]] bool is_whole_macro(Span span) const { return macro_at(span.begin) == span; }
    void begin_call(Call call);
    [[nodiscard]] Operand new_register(Scalar scalar, Span span);
    /// Brings a local into scope.
    Operand new_local(Local local, Span span);
    [[nodiscard]] const Local& local(const Operand& slot) const {
        return routine_.locals[index_of(slot.local)];
    }
    /// The last op, if it alone made `value`: it can then write somewhere else instead.
    [[nodiscard]] Op* producer_of(const Operand& value);

    /// Places a label that only extra ops lead to. The last op no longer makes `value` alone, so
    /// the
    /// copy that then has to be made of it is extra too.
    void place_for_extras(Label label, const Operand& value);
    /// An op that copies `value`.
    Op& emit_copy(const Operand& value, Span span);
    /// From here on, the last op keeps its result.
    void seal() { last_label_ = here(); }
    /// Counts work against the budget; throws when it is spent.
    void spend(Span span);
    /// Resolves the labels. The routine still has its Jumps: `link` it.
    [[nodiscard]] Routine finish(Span span);

private:
    struct Reference {
        Pc from;
        Label target;
        bool is_alternative;
    };

    [[nodiscard]] std::optional<Span> macro_at(std::uint32_t offset) const;

    std::size_t& budget_;
    std::span<const Span> macros_;
    Routine routine_;
    std::vector<Pc> labels_;
    std::vector<Reference> references_;
    Pc last_label_ = 0;
    std::optional<Pc> extra_copy_at_;
};

}  // namespace interleave::lang::lower
