#include "lang/compile.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <utility>

#include "lang/check/checker.hpp"
#include "lang/check/notes/assumptions.hpp"
#include "lang/check/notes/counted_loops.hpp"
#include "lang/check/notes/enum_holders.hpp"
#include "lang/check/notes/warnings.hpp"
#include "lang/limits.hpp"
#include "lang/lower/lowering.hpp"
#include "lang/parse/parser.hpp"
#include "lang/read/preprocess.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {
namespace {

SourceError with_its_macro(const SourceError& error, const Preprocessed& text,
                           const Program& program) {
    for (const MacroUse& use : text.uses) {
        if (!use.definition || error.span().begin < use.use.begin || error.span().end > use.use.end)
            continue;
        return {error.span(),
                fmt::format("{} (in the macro {}, from {})", error.what(), use.name,
                            program.line_text(*use.definition)),
                error.suggestion()};
    }
    return error;
}

}  // namespace

SourceError placed_in_its_file(const SourceError& error, const Source& source) {
    for (const Source::Part& part : source.parts()) {
        const Span span = error.span();
        if (span.begin < part.span.begin || span.begin > part.span.end) continue;
        SourceError placed(
            {span.begin - part.span.begin, std::min(span.end, part.span.end) - part.span.begin},
            error.what(), error.suggestion());
        placed.set_header({part.name, std::string(source.text(part.span))});
        return placed;
    }
    const auto end = static_cast<std::uint32_t>(source.main_text().size());
    return {{std::min(error.span().begin, end), std::min(error.span().end, end)},
            error.what(),
            error.suggestion()};
}

Program compile(std::string text, CompileOptions options, const Environment& environment) {
    if (text.size() > limits::kCodeBytes)
        throw SourceError({}, "the code is larger than 1 MiB", "make it smaller");
    if (environment.arguments.size() > limits::kArguments)
        throw SourceError({}, fmt::format("there are more than {} arguments", limits::kArguments),
                          "pass fewer");
    Program program;
    program.source = Source(std::move(text));
    program.dialect = environment.dialect;
    program.reuses_blocks = options.reuses_blocks;
    Preprocessed preprocessed;
    try {
        preprocessed = preprocess(program.source, environment);
        ast::Texts texts;
        const ast::File written =
            parse::parse_file(preprocessed, program.source, program.dialect, texts);
        const checked::File file = check::check_file(written, environment, texts, program);
        lower::lower_file(file, preprocessed.uses, options.optimise, program);
        type_enum_holders(file, program);
        program.loops = find_counted_loops(file, preprocessed);
        program.warnings = find_warnings(file, program);
        if (program.dialect == Dialect::C) add_assumptions(file, environment, program);
        if (program.dialect == Dialect::Level) program.assumptions.clear();
    } catch (const SourceError& error) {
        throw placed_in_its_file(with_its_macro(error, preprocessed, program), program.source);
    }
    return program;
}

}  // namespace interleave::lang
