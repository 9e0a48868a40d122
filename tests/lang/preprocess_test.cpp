#include "lang/read/preprocess.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lang/read/header_macros.hpp"
#include "lang/read/literals.hpp"
#include "lang/read/system_headers.hpp"
#include "lang/text/source_error.hpp"

namespace interleave::lang {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

using Examples = std::vector<std::pair<std::string, std::string>>;

Environment with_files(Dialect dialect, std::map<std::string, std::string> files = {}) {
    Environment environment;
    environment.dialect = dialect;
    environment.file_name = "hw.c";
    environment.find_include = [files = std::move(files)](
                                   std::string_view name,
                                   std::string_view) -> std::optional<IncludedFile> {
        if (name == "locked.h") throw SourceError({}, "it cannot be read", "unlock it");
        const auto file = files.find(std::string(name));
        if (file == files.end()) return std::nullopt;
        return IncludedFile{file->first, file->second};
    };
    return environment;
}

std::string joined(std::span<const Token> tokens) {
    std::string text;
    for (const Token& token : tokens) {
        if (token.kind == TokenKind::End) continue;
        if (!text.empty()) text += ' ';
        text += token.kind == TokenKind::PragmaEnd ? "<end>" : token.text;
    }
    return text;
}

/// The tokens and any warnings, or "marked text | message | suggestion".
std::string outcome_of(const std::string& code,
                       const Environment& environment = with_files(Dialect::C)) {
    Source source(code);
    try {
        const Preprocessed result = preprocess(source, environment);
        std::string text = joined(result.tokens);
        for (const auto& [span, message] : result.warnings)
            text += fmt::format(" [{}: {}]", source.text(span), message);
        return text;
    } catch (const SourceError& error) {
        return fmt::format("{} | {} | {}", source.text(error.span()).substr(0, 60), error.what(),
                           error.suggestion());
    }
}

void expect_outcomes(const Examples& examples,
                     const Environment& environment = with_files(Dialect::C)) {
    for (const auto& [code, expected] : examples)
        EXPECT_EQ(outcome_of(code, environment), expected) << code;
}

std::string repeated(std::string_view text, int times) {
    std::string result;
    for (int i = 0; i < times; ++i) result += text;
    return result;
}

Token token_of(std::string_view text) {
    return lex(text).front();
}

template <typename Reader>
std::string refusal_of(Reader read, std::string_view text) {
    try {
        static_cast<void>(read(token_of(text)));
        return "accepted";
    } catch (const SourceError& error) {
        return error.what();
    }
}

TEST(Lexer, ReadsTheTokensOfC) {
    expect_outcomes({
        {"p->a$b...1.5e-3f+.5-0x1p+3<:", "p -> a$b ... 1.5e-3f + .5 - 0x1p+3 ["},
        {R"(u8"a\"//"L'\''x"\\")", R"(u8"a\"//" L'\'' x "\\")"},
        {"cou\\\nnt +\\\r\n= \"a\\\nb\" // gone \\\n too\n1\\ \n2", "count += \"ab\" 12"},
    });
    EXPECT_EQ(lex("\\\nab\\\nc\\\n d").front().span, (Span{2, 7}));
}

TEST(Literals, HaveTheValuesThatGccGives) {
    EXPECT_EQ(read_number(token_of("0b101")).integer, 5U);
    EXPECT_EQ(read_number(token_of("017")).integer, 15U);
    const NumberLiteral largest = read_number(token_of("0xFFFFFFFFFFFFFFFFllu"));
    EXPECT_TRUE(largest.is_long && largest.is_unsigned && !largest.is_decimal);
    EXPECT_EQ(largest.integer + 1, 0U);
    EXPECT_EQ(read_number(token_of("09.25e-1")).real, 0.925);
    EXPECT_EQ(read_number(token_of("0x1.8p3")).real, 12.0);
    EXPECT_EQ(read_number(token_of(".1f")).real, double{0.1F});
    EXPECT_EQ(read_string(token_of(R"("\e\1012\x41\u00e9\U0001F600\0\?")")),
              std::string("\033A2A\u00e9\U0001F600\0?", 12));
    EXPECT_EQ(read_character(token_of(R"('\377')")), -1);
    EXPECT_EQ(read_character(token_of("'ab'")), 0x6162);
    EXPECT_EQ(read_character(token_of("L'\u20AC'")), 0x20AC);
}

TEST(Literals, AreRefusedWithTheCause) {
    for (const char* text :
         {"12abc", "08", "0x", "1lL", "1uu", "1f", "1e", "0x1.8", "1.2.3", "0b2"})
        EXPECT_EQ(refusal_of(read_number, text), fmt::format("'{}' is not a number", text));
    EXPECT_EQ(refusal_of(read_number, "18446744073709551616"),
              "this number does not fit in 64 bits");
    EXPECT_EQ(refusal_of(read_number, "1e39f"), "this number is too large for a float");
    EXPECT_EQ(refusal_of(read_string, "L\"a\""), "a wide string cannot stand here");
    EXPECT_EQ(refusal_of(read_string, R"("C:\Users")"), "'\\U' is not a Unicode character");
    EXPECT_EQ(refusal_of(read_string, R"("a\")"), "this string is never closed");
    EXPECT_EQ(refusal_of(read_character, "''"), "there is no character between these quotes");
}

TEST(Macros, ExpandAsInGcc) {
    const std::string quote = "#define RAW(...) #__VA_ARGS__\n#define TEXT(x) RAW(x)\n";
    expect_outcomes({
        {"#define ping pong 1\n#define pong ping 2\nping pong", "ping 2 1 pong 1 2"},
        {"#define twice(x) x x\ntwice(twice((a, b))) twice + twice\n(c)",
         "( a , b ) ( a , b ) ( a , b ) ( a , b ) twice + c c"},
        {"#define same(x) x\n#define n n + 1\nsame(same(n)) same(same)(2)", "n + 1 same ( 2 )"},
        {"#define odd(x) x even\n#define even(x) x odd\nodd(1)(2)(3)", "1 2 3 even"},
        {quote + "#define N 4\nRAW(N) TEXT(-N  +/**/\"\\n\") RAW() RAW(@)",
         R"("N" "-4 + \"\\n\"" "" "@")"},
        {"#define glue(a, b, c) a ## b ## c\n#define N 4\n#define N2 ok\nglue(N, , 2) glue(,,) "
         "glue(x <, <, = y)",
         "ok x <<= y"},
        {"#define say(f, rest...) p(f, ## rest)\nsay(1) say(1,) say(1, 2, 3)",
         "p ( 1 ) p ( 1 , ) p ( 1 , 2 , 3 )"},
        {"#define NONE\n#define list(...) 0 __VA_OPT__(, __VA_ARGS__)\nlist(NONE) list(1)",
         "0 0 , 1"},
        {"#define f(x) [x]\nf(\n#undef f\n#ifdef f\n1\n#else\n2\n#endif\n) f(3)", "[ 2 ] f ( 3 )"},
        {"#define two(x) x x\ntwo(__COUNTER__) __COUNTER__ __LINE__ __FILE__\n#line 70 "
         "\"b.c\"\n__LINE__ __FILE__",
         "0 0 1 2 \"hw.c\" 70 \"b.c\""},
        {"#define N 1\n#define N  1\n#define N 2\nN",
         "2 [N: 'N' was defined differently before; this definition replaces that one]"},
    });
}

TEST(Macros, KeepTheirPlacesAndOutliveTheSource) {
    const std::string code =
        "#define N 3\n#define ADD(a, b) a + b\n#define PLUS ADD\n#if defined X || N\nADD(x, N); "
        "PLUS(1, 2)\n#endif";
    Source source(code);
    const Preprocessed result = preprocess(source, with_files(Dialect::C));
    source = Source(std::string(code.size(), '?'));
    const auto written = [&](Span span) { return code.substr(span.begin, span.end - span.begin); };
    std::vector<std::string> places;
    for (const Token& token : std::span(result.tokens).first(6))
        places.push_back(fmt::format("{} {} {}", token.text, token.from_macro ? "from" : "at",
                                     written(token.span)));
    EXPECT_THAT(places, ElementsAre("x from x", "+ from ADD(x, N)", "3 from N", "; at ;",
                                    "1 from 1", "+ from PLUS(1, 2)"));
    ASSERT_EQ(result.uses.size(), 2U);
    EXPECT_EQ(written(result.uses[0].definition.value_or(Span{})), "#define ADD(a, b) a + b");
    EXPECT_EQ(written(result.uses[1].use), "PLUS(1, 2)");
    EXPECT_THAT(result.macro_names, ElementsAre("N", "ADD", "PLUS"));
    EXPECT_THAT(result.tested_names, ElementsAre("X"));
}

TEST(Macros, ComeFromOptionsAndOverrides) {
    Environment environment = with_files(Dialect::C);
    environment.defines = {"FAST", "N=2+2", "F(x)=x==x"};
    environment.overrides = {{"ROUNDS", "2"}};
    expect_outcomes({{"#define ROUNDS 1000000\nFAST N F(a) ROUNDS", "1 2 + 2 a == a 2"},
                     {"#define N 5\nN",
                      "5 [N: this replaces the 'N' from -D; to let -D win, put it between #ifndef "
                      "N and #endif]"}},
                    environment);
    environment.defines = {"3=4"};
    EXPECT_EQ(outcome_of("", environment),
              " | in -D 3=4: #define needs a name | write -D NAME or -D NAME=VALUE");
}

TEST(Conditions, AreWorkedOutInSixtyFourBits) {
    for (const char* condition :
         {"-1 > 0u", "1 << 40 > 1 << 39", "-8 >> 1 == -4", "-7 / 2 == -3 && -7 % 2 == -1",
          "1 || 1 / 0", "0 ? 1 % 0 : 1", "(1 ? -1 : 0u) > 0", "(-9223372036854775807 - 1) / -1",
          "'a' == 97 && !unknown", "defined linux && !defined(_WIN32)",
          "__has_include(<linux/futex.h>) && !__has_include(\"no.h\")",
          "__STDC_VERSION__ == 201112L"})
        EXPECT_EQ(outcome_of(fmt::format("#if {}\nyes\n#else\nno\n#endif", condition)), "yes")
            << condition;
    EXPECT_EQ(outcome_of("#if 0\ndon't @\n#what\n#if (\n#else\na\n#endif\n#elif 1\nb\n#elif "
                         "1/0\nc\n#else\nd\n#endif\n#"),
              "b");
}

TEST(Pragmas, OnlyOpenMpReachesTheParser) {
    expect_outcomes({
        {"#define N 2\n#pragma omp parallel num_threads(N)\nx",
         "omp parallel num_threads ( 2 ) <end> x"},
        {"#define DO(x) _Pragma(#x)\na DO(omp barrier) DO(GCC diagnostic ignored \"-Wall\") b",
         "a omp barrier <end> b"},
        {"#pragma mark it's here\n#warning don't\nx", "x [#warning don't: don't]"},
        {"#define N 1\n#pragma push_macro(\"N\")\n#undef N\nN\n#pragma pop_macro(\"N\")\nN", "N 1"},
    });
}

TEST(Includes, AppendEachFileOnce) {
    const Environment environment = with_files(Dialect::C, {{"a.h", "\n__FILE__ __LINE__"},
                                                            {"once.h", "#pragma once\nonce"},
                                                            {"stdio.h", "mine"},
                                                            {"bad.h", "\n\n@"},
                                                            {"open.h", "#if 1"}});
    expect_outcomes(
        {{"#define H <a.h>\n#include H\n#include \"once.h\"\n#include \"once.h\"\n__LINE__",
          "\"a.h\" 2 once 5"},
         {"#include \"stdio.h\"\nEOF\n#include <stdio.h>\nEOF", "mine EOF ( - 1 )"},
         {"#include \"open.h\"\n#endif",
          "#if 1 | this #if is never closed | add the matching #endif"}},
        environment);

    const std::string code = "#include \"a.h\"\n#include \"a.h\"\n#include \"bad.h\"\n";
    Source source(code);
    EXPECT_THROW(static_cast<void>(preprocess(source, environment)), SourceError);
    ASSERT_EQ(source.parts().size(), 2U);
    EXPECT_EQ(source.main_text(), code);
    const Source::Position stray = source.position_of(source.parts()[1].span.end - 1);
    EXPECT_EQ(fmt::format("{}:{}", stray.file, stray.line), "bad.h:3");
    EXPECT_EQ(source.position_of(static_cast<std::uint32_t>(code.size())).file, "");
}

TEST(SystemHeaders, HoldOnlyMacrosAndYieldToTheUsers) {
    for (const auto& [name, text] : system_headers())
        EXPECT_EQ(outcome_of(fmt::format("#include <{}>", name)), "") << name;
    expect_outcomes({
        {"#include <pthread.h>\nNULL CLOCK_REALTIME true assert(x) errno",
         "( ( void * ) 0 ) 0 true assert ( x ) errno"},
        {"#define true 7\n#include <stdbool.h>\n#define false 8\nbool true false", "_Bool 7 8"},
        {"#include <assert.h>\nassert(a)\n#define NDEBUG\n#include <assert.h>\nassert(a)",
         "__assert ( a ) ( ( void ) 0 )"},
        {"#define assert(x) mine\n#include <assert.h>\nassert(a)", "mine"},
    });
    EXPECT_EQ(joined(system_constant("EWOULDBLOCK")), "11");
    for (const char* name : {"offsetof", "linux", "count"})
        EXPECT_THAT(system_constant(name), IsEmpty()) << name;
}

TEST(Levels, KeepTheirMeaning) {
    expect_outcomes(
        {
            {"#include <stdbool.h>\n#include \"no.h\"\n#include it's\n#include \"n.h\"\ntrue N "
             "linux __linux__",
             "true 3 linux 1"},
            {"#define N 3;\n#undef N\n#define N 4;\nN", "4"},
            {"a // note \\\nb 0xE+1", "a b 0xE + 1"},
            {"#define N 3\n#define N 3", "N | 'N' is already defined | remove one of the two"},
        },
        with_files(Dialect::Level, {{"n.h", "#define N 3"}}));
}

TEST(PreprocessorErrors, NameThePlaceTheCauseAndTheCure) {
    expect_outcomes({
        {"p(\"hi);\r\n", "\"hi); | this string is never closed | end it with \" on the same line"},
        {"#if 0\n/* a\n#endif", "/* | this comment is never closed | end it with */"},
        {"p(\u201Chi\u201D)",
         "\u201C | unexpected character '\u201C' | retype this curly quote as a straight one: \""},
        {"#define AT @\nAT", "AT | unexpected character '@' | remove it, or retype it as plain C"},
        {"#defien N 3", "#defien N 3 | unknown directive '#defien' | did you mean 'define'?"},
        {"#define F(a, a)", "a | 'F' has two parameters called 'a' | rename one of them"},
        {"#define N(3)",
         "3 | expected a name in the parameters of 'N' | if this '(' starts the value, put a space "
         "before it"},
        {"#define F(a) a ##", "## | '##' needs something on each side to join | remove it"},
        {"#define F(a, b)\nF(1)",
         "F(1) | the macro 'F' takes 2 arguments, not 1 | give one for each parameter"},
        {"#define F(a)\nF((1)",
         "F( | the arguments of the macro 'F' are never closed | add the matching ')'"},
        {"#define F(a) a ## +\n#define G F(x)\nG",
         "G | 'x' and '+' do not join into one token | remove the ## between them in 'F'"},
        {"#if N = 1\n#endif",
         "= | expected an operator in this condition, found '=' | #if knows only whole numbers, "
         "macros and defined(NAME)"},
        {"#if 1 / N\n#endif",
         "/ | this condition divides by zero | a name that is not a macro counts as 0 here"},
        {"#endif", "#endif | this #endif has no #if | remove it, or add the #if above"},
        {"#if 1\n#else\n#elif 1",
         "#elif 1 | this #elif comes after the #else | put the #else last, or add a missing "
         "#endif"},
        {"#error N isn't set", "#error N isn't set | N isn't set | "},
        {"#pragma pack(1)",
         "#pragma pack(1) | #pragma pack is not supported | remove it; a struct always has its "
         "usual padding"},
        {"#include \"ring.h\"",
         "#include \"ring.h\" | cannot find the header 'ring.h' | put it beside the program, or "
         "name its folder with -I FOLDER"},
        {"#include <pthreads.h>",
         "#include <pthreads.h> | cannot find the header 'pthreads.h' | did you mean 'pthread.h'?"},
        {"#include <thread>",
         "#include <thread> | cannot find the header 'thread' | C++ is not supported; write C, "
         "with <stdio.h> and <pthread.h>"},
        {"#include <Windows.h>",
         "#include <Windows.h> | cannot find the header 'Windows.h' | the Windows API is not "
         "supported; use <pthread.h> and <semaphore.h>"},
        {"#include \"locked.h\"", "#include \"locked.h\" | it cannot be read | unlock it"},
    });
}

TEST(PreprocessorLimits, RefuseWhatWouldTakeTooLong) {
    std::string doubling = "#define M0\n";
    std::string chain;
    std::string searches;
    for (int i = 0; i < 60; ++i) doubling += fmt::format("#define M{} M{} M{}\n", i + 1, i, i);
    for (int i = 0; i < 600; ++i) {
        chain += fmt::format("#define M{} M{}\n", i, i + 1);
        searches += fmt::format("#if __has_include(\"{}.h\")\n#endif\n", i);
    }
    const auto nested = [](int depth) {
        return repeated("F(", depth) + "x" + repeated(")", depth);
    };
    const Environment environment =
        with_files(Dialect::C, {{"self.h", "#include \"self.h\""},
                                {"big.h", std::string(1U << 20U, ' ')},
                                {"wide.h", repeated("#include \"stdio.h\"\n", 1000)}});
    const Examples examples{
        {doubling + "M60", "more than 500000 tokens"},
        {"#define G(x) x ## x\n#define F(x) G(x)\n" + nested(60), "more than 500000 tokens"},
        {"#define G(x) #x\n#define F(x) G(x)\n" + nested(60), "more than 500000 tokens"},
        {"#define F(x) x\n" + nested(100'000), "more than 500000 tokens"},
        {repeated("#include \"wide.h\"\n", 1000), "more than 500000 tokens"},
        {"#define F(x) x\n" + nested(300), "nested more than 200 deep"},
        {chain + "M0", "nested more than 200 deep"},
        {"#if " + repeated("(", 10'000), "nested more than 200 deep"},
        {"#if " + repeated("0 ? 0 : ", 10'000), "nested more than 200 deep"},
        {repeated("#if 1\n", 300), "nested more than 200 deep"},
        {"#include \"self.h\"", "#include is nested more than 32 deep"},
        {"#include \"big.h\"", "larger than 1 MiB"},
        {searches, "more than 500 headers"},
    };
    for (const auto& [code, cause] : examples)
        EXPECT_THAT(outcome_of(code, environment), HasSubstr(cause)) << code.substr(0, 60);
}

}  // namespace
}  // namespace interleave::lang
