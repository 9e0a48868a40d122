#include "lang/parse/specifiers.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "lang/parse/declarations.hpp"
#include "lang/parse/expressions.hpp"
#include "lang/parse/primaries.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang::parse {
namespace {

using ast::Specifier;
using Storage = ast::Declaration::Storage;

constexpr std::string_view kNumberWords =
    "char short int long float double signed unsigned _Bool __signed__";
constexpr std::string_view kTypeWords =
    "void struct union enum typeof __typeof__ __typeof _Complex __int128 _BitInt typeof_unqual";
constexpr std::string_view kIdleWords =
    "auto register inline __inline __inline__ restrict __restrict __restrict__ _Noreturn";
constexpr std::string_view kModifiers =
    "const volatile __volatile__ _Atomic static extern typedef _Thread_local __thread _Alignas "
    "__attribute__ __place";
constexpr std::string_view kLevelModifiers =
    "weak fifo inheriting shared private public protected final synchronized";

/// `words` are those of kNumberWords that were written, each followed by a space.
void read_number_type(const std::string& words, Specifier& base) {
    const auto has = [&](std::string_view part) { return words.find(part) != std::string::npos; };
    const bool is_unsigned = has("unsigned");
    base.kind = Specifier::Kind::Number;
    if (has("double") && has("long")) {
        throw SourceError(base.span, "'long double' is not supported", "use double");
    }
    if (has("_Bool") || has("float") || has("double")) {
        base.scalar = has("_Bool") ? Scalar::Bool : (has("float") ? Scalar::Float : Scalar::Double);
    } else if (has("char")) {
        base.scalar = is_unsigned ? Scalar::UnsignedChar : Scalar::Char;
        if (!is_unsigned && has("signed")) base.spelling = "signed char";
    } else if (has("short")) {
        base.scalar = is_unsigned ? Scalar::UnsignedShort : Scalar::Short;
    } else if (has("long")) {
        base.scalar = is_unsigned ? Scalar::UnsignedLong : Scalar::Long;
        if (words.find("long") != words.rfind("long"))
            base.spelling = is_unsigned ? "unsigned long long" : "long long";
    } else {
        base.scalar = is_unsigned ? Scalar::Unsigned : Scalar::Int;
    }
}

void check_qualifiers(const Specifier& base) {
    const auto require = [&](bool given, bool fits, std::string_view word, std::string_view what) {
        if (!given || fits) return;
        throw SourceError(base.span, fmt::format("only {} can be '{}'", what, word),
                          fmt::format("remove '{}', or put it before the type of {}", word, what));
    };
    const Qualifiers& has = base.qualifiers;
    const Type type = base.object;
    require(has.is_const, !is_object(type), "const", "a value");
    require(has.is_volatile, !is_object(type), "volatile", "a value");
    require(has.weak, lang::has(type, TypeTrait::Permits), "weak", "a semaphore");
    require(has.fifo, type == Type::Condition, "fifo", "a condition");
    require(has.inheriting, type == Type::Mutex || type == Type::RecursiveMutex, "inheriting",
            "a mutex");
}

void parse_record(Input& in, Specifier& base) {
    base.kind = in.take().is("union") ? Specifier::Kind::Union : Specifier::Kind::Struct;
    skip_attributes(in);
    if (!in.peek().is("{")) base.name = in.expect_name("a name or '{'");
    const Span open = in.peek().span;
    if (!in.accept("{")) return;
    base.body.emplace();
    while (!in.closes(open)) {
        if (in.accept(";")) continue;
        if (!at_declaration(in)) {
            throw SourceError(in.peek().span, fmt::format("unknown type '{}'", in.peek().text),
                              "a member starts with its type, which is declared above it");
        }
        // Members have a name space of their own.
        in.names.open_scope();
        parse_declaration(in, *base.body);
        in.names.close_scope();
    }
}

void parse_enum(Input& in, Specifier& base) {
    in.take();
    base.kind = Specifier::Kind::Enum;
    skip_attributes(in);
    if (!in.peek().is("{") && !in.peek().is(":")) base.name = in.expect_name("a name or '{'");
    if (in.peek().is(":") && (base.name.text.empty() || at_declaration(in, 1)))
        refuse(in.peek().span, "an enum with a type of its own is", "remove the ':' and the type");
    if (!in.accept("{")) return;
    base.body.emplace();
    do {
        if (in.peek().is("}")) break;
        ast::Declaration& constant = base.body->emplace_back();
        // Old programs make their own bool.
        constant.name = lists("true false", in.word()) ? ast::Name{in.peek().text, in.take().span}
                                                       : in.expect_name("a constant's name");
        in.names.note(constant.name.text, NameKind::Other);
        if (in.accept("=")) constant.initializer = parse_assignment(in);
    } while (in.accept(","));
    in.expect("}", "after the constants");
}

bool parse_named_type(Input& in, Specifier& base) {
    const Token& token = in.peek();
    const std::string_view text = in.word();
    if (text == "typeof_unqual") refuse(token.span, "'typeof_unqual' is", "use typeof");
    if (lists("_Complex __int128 _BitInt", text))
        refuse(token.span, fmt::format("'{}' is", text), "use long or double");
    if (text == "struct" || text == "union") {
        parse_record(in, base);
    } else if (text == "enum") {
        parse_enum(in, base);
    } else if (lists("typeof __typeof__ __typeof _Atomic", text)) {
        base.kind = Specifier::Kind::TypeOf;
        base.qualifiers.is_atomic = base.qualifiers.is_atomic || text == "_Atomic";
        base.example = parse_measure(in, ExprKind::SizeOf);
    } else if (text == "void") {
        base.kind = Specifier::Kind::Void;
        in.take();
    } else if (const std::optional<Type> type = object_named(in, text);
               type && (type_named(text) || !in.peek(1).is("("))) {
        base.kind = is_object(*type) ? Specifier::Kind::Object : Specifier::Kind::Number;
        base.scalar = *type == Type::Bool ? Scalar::Bool : Scalar::Int;
        base.object = *type;
        base.name = {text, in.take().span};
    } else if (token.kind == TokenKind::Name && in.names.is_typedef(text)) {
        base.kind = Specifier::Kind::Named;
        base.name = {text, in.take().span};
    } else {
        return false;
    }
    return true;
}

}  // namespace

std::optional<Type> object_named(const Input& in, std::string_view name) {
    if (in.in_library() && name.starts_with("__")) return type_named(name.substr(2));
    if (!in.is_level() || in.names.has_own_typedef(name)) return std::nullopt;
    return type_named_loosely(name);
}

bool at_declaration(const Input& in, std::size_t ahead) {
    const std::string_view text = in.word(ahead);
    if (in.peek(ahead).kind != TokenKind::Name) return false;
    if (text == "__extension__") return at_declaration(in, ahead + 1);
    if (lists(kNumberWords, text) || lists(kTypeWords, text) || lists(kIdleWords, text) ||
        lists(kModifiers, text) || text == "_Static_assert")
        return true;
    if (!in.is_level()) return in.names.is_typedef(text) || object_named(in, text);
    // The other words are free for other uses, so what follows decides.
    const Token& next = in.peek(ahead + 1);
    if (lists(kLevelModifiers, text)) return next.kind == TokenKind::Name;
    if (!object_named(in, text) && !in.names.is_typedef(text)) return false;
    return next.kind == TokenKind::Name || (next.is("[") && in.peek(ahead + 2).is("]")) ||
           (next.is("(") && in.peek(ahead + 2).is("*") &&
            in.peek(in.past_brackets(ahead + 1)).is("(")) ||
           (next.is("*") && (in.at_name(ahead + 2) || in.peek(ahead + 2).is("*")));
}

bool at_type_in_brackets(const Input& in) {
    if (!in.peek().is("(")) return false;
    const std::optional<Type> object = object_named(in, in.word(1));
    if (!in.is_level() || (!object && !in.names.is_typedef(in.word(1))))
        return at_declaration(in, 1);
    std::size_t end = 2;
    while (in.peek(end).is("*")) ++end;
    if (!object || is_value(*object) || *object == Type::Void)
        return type_named(in.word(1)) || in.names.is_typedef(in.word(1));
    return end > 2 && in.peek(end).is(")");
}

void skip_attributes(Input& in) {
    while (in.word() == "__attribute__" || in.word() == "_Alignas") {
        for (const std::size_t end = in.position + in.past_brackets(1); in.position < end;) {
            const Token& token = in.take();
            std::string_view name = token.text;
            if (name.starts_with("__") && name.size() > 4) name = name.substr(2, name.size() - 4);
            if (lists("packed cleanup constructor destructor vector_size mode alias", name))
                refuse(token.span, fmt::format("the attribute '{}' is", name), "remove it");
            if (name == "aligned" || name == "_Alignas") {
                in.file.warnings.push_back(
                    {token.span,
                     "alignment is not changed here, so sizes may be smaller than in GCC"});
            }
        }
    }
}

bool parse_modifier(Input& in, Prefix& prefix, Qualifiers& qualifiers) {
    skip_attributes(in);
    const std::string_view text = in.word();
    const bool is_ours =
        in.is_level() && lists(kLevelModifiers, text) && in.peek(1).kind == TokenKind::Name;
    if (text == "_Atomic" && in.peek(1).is("(")) return false;
    if (!is_ours && !lists(kModifiers, text) && !lists(kIdleWords, text) &&
        text != "__extension__" && !(in.in_library() && text == "__weak"))
        return false;
    ast::Declaration& declared = prefix.declaration;
    qualifiers.add({text == "const", text == "volatile" || text == "__volatile__",
                    text == "_Atomic", text == "weak" || text == "__weak", text == "fifo",
                    text == "inheriting"});
    if (text == "typedef") declared.kind = ast::Declaration::Kind::Typedef;
    if (text == "_Thread_local" || text == "__thread") declared.storage = Storage::ThreadLocal;
    if (declared.storage != Storage::ThreadLocal) {
        if (text == "static" || text == "shared") declared.storage = Storage::Static;
        if (text == "extern") declared.storage = Storage::Extern;
    }
    declared.is_place = declared.is_place || (text == "__place" && in.in_library());
    prefix.is_synchronized = prefix.is_synchronized || text == "synchronized";
    // Java's `final` on an object only says that the name keeps to it.
    if (text == "final" && type_named(in.word(1)) && is_value(*type_named(in.word(1))) &&
        !in.peek(2).is("[") && !in.peek(3).is("("))
        qualifiers.is_const = true;
    in.take();
    return true;
}

Prefix parse_prefix(Input& in) {
    const NestingGuard guard = in.nest();
    Prefix prefix;
    Specifier& base = *(prefix.declaration.written.base = std::make_shared<Specifier>());
    const Span start = in.peek().span;
    std::string number_words;
    bool is_named = false;
    bool has_auto = false;
    while (true) {
        has_auto = has_auto || in.word() == "auto";
        if (parse_modifier(in, prefix, base.qualifiers)) continue;
        if (!is_named && in.peek().kind == TokenKind::Name && lists(kNumberWords, in.word())) {
            number_words += std::string(in.take().text) + " ";
        } else if (is_named ||
                   (!number_words.empty() && !lists("_Complex __int128 _BitInt", in.word())) ||
                   !parse_named_type(in, base)) {
            break;
        } else {
            is_named = true;
        }
    }
    prefix.is_untyped = !is_named && number_words.empty();
    // It was an int until C23, and now takes the type of its value.
    if (prefix.is_untyped && has_auto && !in.is_level())
        refuse(start, "'auto' in place of a type is", "write the type");
    if (!prefix.is_untyped) base.span = start.through(in.previous_span());
    if (!is_named) read_number_type(number_words, base);
    if (!in.in_library()) check_qualifiers(base);
    // Java writes `int[] slots`.
    while (in.is_level() && in.peek().is("[") && in.peek(1).is("]")) {
        prefix.declaration.written.derivations.push_back(
            {ast::Derivation::Kind::Array, in.take().span.through(in.take().span)});
    }
    return prefix;
}

}  // namespace interleave::lang::parse
