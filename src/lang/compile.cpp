#include "lang/compile.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/check/checker.hpp"
#include "lang/check/notes/assumptions.hpp"
#include "lang/check/notes/counted_loops.hpp"
#include "lang/check/notes/warnings.hpp"
#include "lang/lower/lowering.hpp"
#include "lang/parse/parser.hpp"
#include "lang/parse/slide_tokens.hpp"
#include "lang/read/preprocess.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {
namespace {

void lower_members(LoweringContext& context, const ast::Members& members) {
    Program& program = context.program;
    for (const ast::Property& property : members.invariants) {
        program.invariants.push_back(Lowering(context, std::nullopt).lower_property(property));
    }
    for (const ast::Property& property : members.possibles) {
        program.possibles.push_back(Lowering(context, std::nullopt).lower_property(property));
    }
    for (const ast::Function& function : members.functions) {
        if (program.dialect == Dialect::Level && !context.called.contains(&function))
            Lowering(context, 0).try_out(function);
    }
}

void lower(LoweringContext context) {
    Program& program = context.program;
    const ast::File& file = context.file;
    for (const ast::Thread& thread : file.threads) {
        for (std::size_t i = 0; i < thread.instances; ++i) {
            program.threads[thread.first + i].code =
                Lowering(context, static_cast<Word>(i)).lower_thread(thread.body, thread.span);
        }
    }
    if (file.main != nullptr)
        program.threads.front().code = Lowering(context, std::nullopt).lower_main(*file.main);
    // Each of these may start more.
    for (std::size_t i = 0; i < context.starts.size(); ++i) {
        const ThreadStart start = context.starts[i];
        Thread thread;
        thread.name = program.functions[serial_of(block_of(start.pointer))];
        for (int count = 2; program.find_thread(thread.name); ++count)
            thread.name =
                fmt::format("{}#{}", program.functions[serial_of(block_of(start.pointer))], count);
        thread.code = Lowering(context, std::nullopt).lower_start(start);
        thread.start = start.pointer;
        if (program.threads.size() == limits::kThreads) {
            throw SourceError(thread.code.span,
                              fmt::format("the program has more than {} threads", limits::kThreads),
                              "use fewer");
        }
        program.threads.push_back(std::move(thread));
    }
    if (file.final_block) {
        program.final_block =
            Lowering(context, std::nullopt).lower_final(*file.final_block, file.final_span);
    }
    if (!file.set_up.empty())
        program.set_up = Lowering(context, std::nullopt).lower_set_up(file.set_up);
    lower_members(context, file.members);
    for (const ast::Monitor& monitor : file.monitors) lower_members(context, monitor.members);
}

void lower(Program& program, const ast::File& file, const Preprocessed& text,
           CompileOptions options) {
    std::vector<Span> macros;
    for (const MacroUse& use : text.uses) {
        if (use.takes_arguments) macros.push_back(use.use);
    }
    std::ranges::sort(macros, {}, &Span::begin);
    if (program.dialect == Dialect::Level)
        return lower({program, file, options.optimise, false, macros});
    const Program checked = program;
    try {
        lower({program, file, options.optimise, false, macros});
    } catch (const LimitError&) {
        program = checked;
        lower({program, file, options.optimise, true, macros});
    }
}

void parse(const Preprocessed& text, const Program& program, ast::File& file) {
    const bool is_level = program.dialect == Dialect::Level;
    try {
        Parser(text.tokens, is_level ? Parser::Mode::Level : Parser::Mode::C, file).parse_file();
    } catch (const SourceError& error) {
        const Source& source = program.source;
        const int line = source.line_of(error.span().begin);
        const std::string_view written = source.text(source.line_span(line));
        std::optional<std::string> in_c = is_level ? pseudocode_as_c(written) : std::nullopt;
        const std::size_t column = error.span().begin - source.line_span(line).begin;
        if (is_level && !in_c && error.suggestion() == "add ';' here" && column <= written.size() &&
            lex(written.substr(column)).size() == 1)
            in_c = single_line(written.substr(0, column)) + ";";
        if (!in_c) throw;
        throw SourceError(error.span(), error.what(), "in C, this line is: " + *in_c);
    }
}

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
        ast::File file;
        file.macro_names = preprocessed.macro_names;
        for (const auto& [span, message] : preprocessed.warnings)
            file.warnings.push_back({span, message});
        parse(preprocessed, program, file);
        Checker(file, program, environment).check();
        lower(program, file, preprocessed, options);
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
