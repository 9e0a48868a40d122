#pragma once

#include <functional>

#include "io/json/json.hpp"
#include "level/pack.hpp"

namespace interleave::level {

/// Fills in an entry from its reference. Throws InputError for a broken level, and
/// lang::SourceError (through the Json) for a bad reference.
using EntryLoader = std::function<void(const io::Json& reference, PackEntry& entry)>;

/// Reads a pack.json over the defaults in `pack`.
void read_pack(const io::TextFile& file, const EntryLoader& load, Pack& pack);

}  // namespace interleave::level
