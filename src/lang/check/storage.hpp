#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "lang/checked/tree.hpp"

namespace interleave::lang::check {

/// Adds to a program what lasts for all of a run, within the limits: variables, their blocks, and
/// strings.
class Storage {
public:
    explicit Storage(Program& program) : program_(program) {}

    /// A variable goes in a block if it must, or has more than `most_cells`.
    VariableId add_variable(Variable variable, std::size_t most_cells);
    /// A monitor or a condition that the code does not declare as a variable.
    VariableId add_object(std::string name, Type type, Span span);
    SiteId add_site(Site site);
    /// Gives a variable's block a larger type.
    void stretch(VariableId id, const DataType* type, Span span);

    /// Moves the variable into addressed memory, if the use `is_evaluated`.
    Word address_of(VariableId id, Span use, bool is_evaluated = true);
    Word address_of(const checked::Declaration& constant, Word value);
    /// `text` must outlive this.
    Word address_of_string(std::string_view text);
    /// A pointer for a function or a task.
    Word add_function(std::string_view name);

    /// Locks that Java's `wait` and `notify` work on. Each gets a condition when one is needed.
    void add_java_lock(VariableId lock) { java_locks_[lock]; }
    [[nodiscard]] bool is_java_lock(VariableId id) const { return java_locks_.contains(id); }
    VariableId condition_of(VariableId lock);

private:
    void count_bytes(std::size_t more, Span span);

    Program& program_;
    std::map<VariableId, std::optional<VariableId>> java_locks_;
    std::map<const checked::Declaration*, SiteId> constant_sites_;
    std::map<std::string_view, std::size_t> string_numbers_;
    std::size_t shared_cells_ = 0;
    std::size_t global_bytes_ = 0;
};

}  // namespace interleave::lang::check
