#include "lang/compile.hpp"

#include <cstddef>
#include <optional>
#include <utility>

#include "lang/check/checker.hpp"
#include "lang/check/warnings.hpp"
#include "lang/lower/lowering.hpp"
#include "lang/parse/parser.hpp"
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
        if (!context.called.contains(&function)) Lowering(context, 0).lower_alone(function);
    }
}

}  // namespace

Program compile(std::string text, CompileOptions options) {
    if (text.size() > limits::kCodeBytes)
        throw SourceError({}, "the code is larger than 1 MiB", "make it smaller");
    Program program;
    program.source = Source(std::move(text));
    Preprocessed preprocessed = preprocess(lex(program.source.text()));
    ast::File file = Parser(std::move(preprocessed.tokens)).parse_file();
    file.macro_names = std::move(preprocessed.macro_names);
    Checker(file, program).check();

    LoweringContext context{program, options.optimise, limits::kMicroOps, {}};
    for (const ast::Thread& thread : file.threads) {
        for (std::size_t i = 0; i < thread.instances; ++i) {
            program.threads[thread.first + i].code =
                Lowering(context, static_cast<Word>(i)).lower_thread(thread.body, thread.span);
        }
    }
    if (file.final_block) {
        program.final_block =
            Lowering(context, std::nullopt).lower_final(*file.final_block, file.final_span);
    }
    if (file.set_up != nullptr)
        program.set_up = Lowering(context, std::nullopt).lower_alone(*file.set_up);
    lower_members(context, file.members);
    for (const ast::Monitor& monitor : file.monitors) lower_members(context, monitor.members);
    program.warnings = find_warnings(file, program);
    return program;
}

}  // namespace interleave::lang
