#pragma once

#include <functional>
#include <string>

#include "io/json/json.hpp"
#include "io/json/json_writer.hpp"
#include "level/level.hpp"

/// The keys of a repair that say what is asked of it, and how the level itself is tested.
namespace interleave::level {

/// Gives the text of the file that a JSON string names.
using ReadBeside = std::function<std::string(const io::Json& name)>;

/// Applies pairs of old and new text. Throws lang::SourceError.
[[nodiscard]] std::string edited(std::string code, const io::Json& edits);

/// `program` is the level's own. Throws lang::SourceError.
void read_repair_terms(const io::Json& json, const Level& level, const lang::Program& program,
                       const ReadBeside& read_beside, Challenge& challenge);
void write_repair_terms(const Challenge& challenge, io::JsonOut& json);

}  // namespace interleave::level
