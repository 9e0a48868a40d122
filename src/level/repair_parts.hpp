#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lang/program/program.hpp"

namespace interleave::level {

enum class PartId : std::uint32_t {};
using PartSet = std::set<PartId>;

/// A program's memory, divided by names that hold for any version of it. A part is a variable, a
/// local or a heap block of plain numbers, or one member of every struct of a type: `Card.next`.
class Parts {
public:
    struct Part {
        std::string name;
        lang::Type type{};
    };
    struct Struct {
        /// Its tag; else its typedef, or the first thing that is declared with it.
        std::string name;
        const lang::DataType* type = nullptr;
    };

    /// The program's types must outlive it.
    explicit Parts(const lang::Program& program);

    [[nodiscard]] const Part& operator[](PartId id) const { return parts_[index_of(id)]; }
    [[nodiscard]] std::size_t size() const { return parts_.size(); }
    [[nodiscard]] std::optional<PartId> find(std::string_view name) const;
    [[nodiscard]] std::span<const Struct> structs() const { return structs_; }

    /// What an author means by a name. That of a struct, or of a variable that is one, stands for
    /// all the members of that type.
    [[nodiscard]] PartSet named(std::string_view name, bool is_wanted(lang::Type)) const;
    /// Those for which `named` gives something.
    [[nodiscard]] std::vector<std::string_view> names(bool is_wanted(lang::Type)) const;

private:
    PartId add_part(const std::string& name, lang::Type type);
    /// Gives the parts of something that is so declared.
    PartSet add(const std::string& name, const lang::DataType& declared);
    void add_struct(const std::string& holder, const lang::DataType& type);

    std::vector<Part> parts_;
    std::map<std::string, PartId, std::less<>> ids_;
    std::vector<Struct> structs_;
    /// The parts of each member.
    std::map<const lang::Record*, std::map<std::string, PartSet>> members_;
    std::map<std::string, PartSet, std::less<>> spellings_;
};

/// Without the line that tells two calls of `malloc` apart.
[[nodiscard]] std::string plain_name(const lang::Site& site);

}  // namespace interleave::level
