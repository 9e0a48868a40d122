#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "game/repair/behaviour.hpp"
#include "game/repair/leaks.hpp"
#include "level/level.hpp"

namespace interleave::game {

/// What is known of one op of the original, from its code and from its runs.
struct OpUse {
    /// Those that it works on.
    PartSet parts;
    /// Also on memory that is no part, or not on one whole cell.
    bool strays = false;
    /// In some run it does; see Deed::prepares.
    bool prepares = false;
    /// It is the program's own, and changes something that other threads can see.
    bool changes = false;
    /// See find_live_values.
    bool is_live = false;
    /// An operation that a repair must still make.
    bool is_kept = false;
    /// A test or a write that the bug may be in, for all that the author has said.
    bool is_loose = false;
};

/// A declared thread of the original, or all those that are created with one function.
struct Role {
    std::string name;
    /// The function, if they are created.
    Word start = 0;
    /// In the terms of the atlas.
    lang::Routine code;
    /// By pc.
    std::vector<OpUse> uses;
    /// The most that exist at once.
    int threads = 0;
    /// The program can end before they do.
    bool may_be_stopped = false;
    /// Those to which it may make changes that its original does not.
    PartSet open_parts;
    /// One deed for each thing that it ever does. Their ops are in `code`.
    std::vector<Deed> deeds;

    [[nodiscard]] const OpUse& use_of(const lang::Op& op) const {
        return uses[static_cast<std::size_t>(&op - code.ops.data())];
    }
};

[[nodiscard]] std::string_view role_name(const lang::Thread& thread);

/// What the original does, which any repair must do too. Immutable once built.
class Work {
public:
    /// Follows the original's runs. It must outlive this.
    Work(const vm::Machine& original, const level::Challenge& challenge,
         const std::stop_token& stop = {});
    Work(const Work&) = delete;
    Work& operator=(const Work&) = delete;

    [[nodiscard]] const vm::Machine& original() const { return atlas_.machine(); }
    [[nodiscard]] const Atlas& atlas() const { return atlas_; }
    [[nodiscard]] const std::vector<Role>& roles() const { return roles_; }
    /// Of a thread of any version. Null if it is new.
    [[nodiscard]] const Role* role_of(const lang::Thread& thread) const;

    [[nodiscard]] bool is_guessed() const { return is_guessed_; }
    /// The program's purpose.
    [[nodiscard]] const PartSet& purpose() const { return purpose_; }
    /// That, and what locked lines change. Changes to these are followed.
    [[nodiscard]] const PartSet& followed() const { return followed_; }
    /// Those, and what locked lines read.
    [[nodiscard]] const PartSet& known() const { return known_; }
    /// Empty if no run of the original shows it.
    [[nodiscard]] const std::optional<Leftovers>& leftovers() const { return leftovers_; }

    /// "`n++` (line 4 of the original)"
    [[nodiscard]] std::string statement_text(const Role& role, const lang::Op& op) const;

private:
    Work(const Behaviour& runs, const level::Challenge& challenge);

    void cast_roles(const Behaviour& runs);
    void note(const Deed& deed);
    void choose_parts(const level::Challenge& challenge);
    void mark_ops(const level::Challenge& challenge);

    Atlas atlas_;
    std::vector<Role> roles_;
    bool is_guessed_;
    PartSet purpose_;
    PartSet followed_;
    PartSet known_;
    std::optional<Leftovers> leftovers_;
};

}  // namespace interleave::game
