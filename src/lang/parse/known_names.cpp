#include "lang/parse/known_names.hpp"

#include <algorithm>
#include <ranges>

#include "lang/library/library.hpp"

namespace interleave::lang::parse {

bool KnownNames::is_typedef(std::string_view name) const {
    for (const auto& scope : std::views::reverse(scopes_)) {
        if (const auto found = scope.find(name); found != scope.end())
            return found->second == NameKind::Typedef;
    }
    return library::has_type(name);
}

bool KnownNames::has_own_typedef(std::string_view name) const {
    return std::ranges::any_of(scopes_, [&](const auto& scope) {
        const auto found = scope.find(name);
        return found != scope.end() && found->second == NameKind::Typedef;
    });
}

bool KnownNames::is_local_variable(std::string_view name) const {
    for (const auto& scope : scopes_ | std::views::drop(1) | std::views::reverse) {
        if (const auto found = scope.find(name); found != scope.end())
            return found->second == NameKind::Variable;
    }
    return false;
}

}  // namespace interleave::lang::parse
