// The part of a declaration that stands before its names.

#include <fmt/format.h>

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "lang/parse/nodes.hpp"
#include "lang/parse/parser.hpp"
#include "lang/text/plain_text.hpp"
#include "lang/vocabulary/spellings.hpp"

namespace interleave::lang {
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

}  // namespace

std::optional<Type> Parser::object_named(std::string_view name) const {
    if (mode_ == Mode::Library && name.starts_with("__")) return type_named(name.substr(2));
    if (!is_level()) return std::nullopt;
    for (const auto& scope : names_) {
        if (const auto found = scope.find(name);
            found != scope.end() && found->second == NameKind::Typedef)
            return std::nullopt;
    }
    return type_named_loosely(name);
}

bool Parser::at_declaration(std::size_t ahead) const {
    const std::string_view text = word(ahead);
    if (peek(ahead).kind != TokenKind::Name) return false;
    if (text == "__extension__") return at_declaration(ahead + 1);
    if (lists(kNumberWords, text) || lists(kTypeWords, text) || lists(kIdleWords, text) ||
        lists(kModifiers, text) || text == "_Static_assert")
        return true;
    if (!is_level()) return is_typedef(text) || object_named(text);
    // The other words are free for other uses, so what follows decides.
    const Token& next = peek(ahead + 1);
    if (lists(kLevelModifiers, text)) return next.kind == TokenKind::Name;
    if (!object_named(text) && !is_typedef(text)) return false;
    return next.kind == TokenKind::Name || (next.is("[") && peek(ahead + 2).is("]")) ||
           (next.is("(") && peek(ahead + 2).is("*") && peek(past_brackets(ahead + 1)).is("(")) ||
           (next.is("*") && (at_name(ahead + 2) || peek(ahead + 2).is("*")));
}

bool Parser::at_type_in_brackets() const {
    if (!peek().is("(")) return false;
    const std::optional<Type> object = object_named(word(1));
    if (!is_level() || (!object && !is_typedef(word(1)))) return at_declaration(1);
    std::size_t end = 2;
    while (peek(end).is("*")) ++end;
    if (!object || is_value(*object) || *object == Type::Void)
        return type_named(word(1)) || is_typedef(word(1));
    return end > 2 && peek(end).is(")");
}

void Parser::skip_attributes() {
    while (word() == "__attribute__" || word() == "_Alignas") {
        for (const std::size_t end = position_ + past_brackets(1); position_ < end;) {
            const Token& token = take();
            std::string_view name = token.text;
            if (name.starts_with("__") && name.size() > 4) name = name.substr(2, name.size() - 4);
            if (lists("packed cleanup constructor destructor vector_size mode alias", name))
                refuse(token.span, fmt::format("the attribute '{}' is", name), "remove it");
            if (name == "aligned" || name == "_Alignas") {
                file_.warnings.push_back(
                    {token.span,
                     "alignment is not changed here, so sizes may be smaller than in GCC"});
            }
        }
    }
}

bool Parser::parse_modifier(Prefix& prefix, Qualifiers& qualifiers) {
    skip_attributes();
    const std::string_view text = word();
    const bool is_ours =
        is_level() && lists(kLevelModifiers, text) && peek(1).kind == TokenKind::Name;
    if (text == "_Atomic" && peek(1).is("(")) return false;
    if (!is_ours && !lists(kModifiers, text) && !lists(kIdleWords, text) &&
        text != "__extension__" && !(mode_ == Mode::Library && text == "__weak"))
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
    declared.is_place = declared.is_place || (text == "__place" && mode_ == Mode::Library);
    prefix.is_synchronized = prefix.is_synchronized || text == "synchronized";
    // Java's `final` on an object only says that the name keeps to it.
    if (text == "final" && type_named(word(1)) && is_value(*type_named(word(1))) &&
        !peek(2).is("[") && !peek(3).is("("))
        qualifiers.is_const = true;
    take();
    return true;
}

bool Parser::parse_named_type(Specifier& base) {
    const Token& token = peek();
    const std::string_view text = word();
    if (text == "typeof_unqual") refuse(token.span, "'typeof_unqual' is", "use typeof");
    if (lists("_Complex __int128 _BitInt", text))
        refuse(token.span, fmt::format("'{}' is", text), "use long or double");
    if (text == "struct" || text == "union") {
        parse_record(base);
    } else if (text == "enum") {
        parse_enum(base);
    } else if (lists("typeof __typeof__ __typeof _Atomic", text)) {
        base.kind = Specifier::Kind::TypeOf;
        base.qualifiers.is_atomic = base.qualifiers.is_atomic || text == "_Atomic";
        base.example = parse_measure(ast::ExprKind::SizeOf);
    } else if (text == "void") {
        base.kind = Specifier::Kind::Void;
        take();
    } else if (const std::optional<Type> type = object_named(text);
               type && (type_named(text) || !peek(1).is("("))) {
        base.kind = is_object(*type) ? Specifier::Kind::Object : Specifier::Kind::Number;
        base.scalar = *type == Type::Bool ? Scalar::Bool : Scalar::Int;
        base.object = *type;
        base.name = {text, take().span};
    } else if (token.kind == TokenKind::Name && is_typedef(text)) {
        base.kind = Specifier::Kind::Named;
        base.name = {text, take().span};
    } else {
        return false;
    }
    return true;
}

Parser::Prefix Parser::parse_prefix() {
    const NestingGuard guard(depth_, limits::kNesting, peek().span);
    Prefix prefix;
    Specifier& base = *(prefix.declaration.written.base = std::make_shared<Specifier>());
    const Span start = peek().span;
    std::string number_words;
    bool is_named = false;
    bool has_auto = false;
    while (true) {
        has_auto = has_auto || word() == "auto";
        if (parse_modifier(prefix, base.qualifiers)) continue;
        if (!is_named && peek().kind == TokenKind::Name && lists(kNumberWords, word())) {
            number_words += std::string(take().text) + " ";
        } else if (is_named ||
                   (!number_words.empty() && !lists("_Complex __int128 _BitInt", word())) ||
                   !parse_named_type(base)) {
            break;
        } else {
            is_named = true;
        }
    }
    prefix.is_untyped = !is_named && number_words.empty();
    // It was an int until C23, and now takes the type of its value.
    if (prefix.is_untyped && has_auto && !is_level())
        refuse(start, "'auto' in place of a type is", "write the type");
    if (!prefix.is_untyped) base.span = start.through(previous_span());
    if (!is_named) read_number_type(number_words, base);
    if (mode_ != Mode::Library) check_qualifiers(base);
    // Java writes `int[] slots`.
    while (is_level() && peek().is("[") && peek(1).is("]")) {
        prefix.declaration.written.derivations.push_back(
            {ast::Derivation::Kind::Array, take().span.through(take().span)});
    }
    return prefix;
}

void Parser::parse_record(Specifier& base) {
    base.kind = take().is("union") ? Specifier::Kind::Union : Specifier::Kind::Struct;
    skip_attributes();
    if (!peek().is("{")) base.name = expect_name("a name or '{'");
    const Span open = peek().span;
    if (!accept("{")) return;
    base.body.emplace();
    // Members have a name space of their own.
    names_.emplace_back();
    while (!closes(open)) {
        if (accept(";")) continue;
        names_.back().clear();
        if (!at_declaration()) {
            throw SourceError(peek().span, fmt::format("unknown type '{}'", peek().text),
                              "a member starts with its type, which is declared above it");
        }
        parse_declaration(*base.body);
    }
    names_.pop_back();
}

void Parser::parse_enum(Specifier& base) {
    take();
    base.kind = Specifier::Kind::Enum;
    skip_attributes();
    if (!peek().is("{") && !peek().is(":")) base.name = expect_name("a name or '{'");
    if (peek().is(":") && (base.name.text.empty() || at_declaration(1)))
        refuse(peek().span, "an enum with a type of its own is", "remove the ':' and the type");
    if (!accept("{")) return;
    base.body.emplace();
    do {
        if (peek().is("}")) break;
        ast::Declaration& constant = base.body->emplace_back();
        // Old programs make their own bool.
        constant.name = lists("true false", word()) ? ast::Name{peek().text, take().span}
                                                    : expect_name("a constant's name");
        note_name(constant.name.text, NameKind::Other);
        if (accept("=")) constant.initializer = parse_assignment();
    } while (accept(","));
    expect("}", "after the constants");
}

}  // namespace interleave::lang
