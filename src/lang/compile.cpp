#include "lang/compile.hpp"

#include "lang/checker.hpp"
#include "lang/error.hpp"
#include "lang/lowering.hpp"
#include "lang/parser.hpp"
#include "lang/preprocess.hpp"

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
        if (!context.called.contains(&function)) Lowering(context, 0).lower_unused(function);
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
    lower_members(context, file.members);
    for (const ast::Monitor& monitor : file.monitors) lower_members(context, monitor.members);
    return program;
}

}  // namespace interleave::lang
