#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "lang/checked/tree.hpp"
#include "lang/parse/ast.hpp"

namespace interleave::lang::check {

/// The labels, loops and switches of one body, and the rule that no jump enters a guard: a section,
/// a lock or the like.
class Jumps {
public:
    struct OpenSwitch {
        checked::Switch* statement = nullptr;
        std::size_t guards = 0;
    };

    explicit Jumps(std::deque<checked::Destination>& destinations) : destinations_(destinations) {}

    int loops = 0;
    OpenSwitch innermost_switch;

    void enter_guard(const ast::Stmt& body) { guards_.push_back(&body); }
    void leave_guard() { guards_.pop_back(); }
    [[nodiscard]] OpenSwitch opening(checked::Switch& statement) const {
        return {&statement, guards_.size()};
    }

    const checked::Destination* add_label(const ast::Stmt& label);
    const checked::Destination* add_goto(const ast::Stmt& jump);
    /// Throws unless a case may stand here.
    [[nodiscard]] const checked::Switch& switch_for(const ast::Stmt& label) const;
    const checked::Destination* add_case(const ast::Stmt& label, std::optional<Word> value);
    /// Once all the body has been read.
    void check_gotos() const;

private:
    /// A statement, and the guards around it.
    struct Spot {
        const ast::Stmt* statement;
        std::vector<const ast::Stmt*> guards;
    };

    checked::Destination& destination_named(std::string_view name);

    std::deque<checked::Destination>& destinations_;
    std::vector<const ast::Stmt*> guards_;
    std::map<std::string_view, checked::Destination*> named_;
    std::map<std::string_view, Spot> labels_;
    std::vector<Spot> gotos_;
};

}  // namespace interleave::lang::check
