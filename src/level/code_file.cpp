#include "level/code_file.hpp"

#include "level/file_kind.hpp"
#include "level/legacy_comments.hpp"

namespace interleave::level {

vm::Machine compile_file(const io::TextFile& code, const Level& level) {
    try {
        check_program_encoding(code, level.environment.dialect);
        return level.compile(code.source.text());
    } catch (const lang::SourceError& error) {
        refuse_other_languages(code, level.environment.dialect);
        throw error.header() != nullptr ? io::InputError(locate_in_code(level, error))
                                        : io::InputError(code, error);
    }
}

}  // namespace interleave::level
