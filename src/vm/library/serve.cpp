#include "vm/library/serve.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <iterator>
#include <span>
#include <string_view>
#include <utility>

#include "lang/program/pointer.hpp"
#include "lang/program/services.hpp"

namespace interleave::vm {
namespace {

using lang::Scalar;
using lang::Service;

constexpr Word kLongest = static_cast<Word>(lang::limits::kOutputBytes);

/// Unwinds to `serve`.
struct Failure {
    Cause cause;
    Word detail;
};

void require(Cause cause, Word detail) {
    if (cause != Cause::None) throw Failure{cause, detail};
}

Word written(Word value) {
    require(lang::is_unwritten(value) ? Cause::Unwritten : Cause::None, value);
    return value;
}

class Reader {
public:
    explicit Reader(ServedMemory& memory) : memory_(memory) {}

    Word value(Word pointer, Scalar scalar) {
        Word found = 0;
        require(memory_.read(pointer, scalar, found), pointer);
        if (lang::block_of(pointer) == lang::block_of(watched_) && pointer >= watched_)
            nearest_ = std::min(nearest_, pointer - watched_);
        return written(found);
    }
    std::vector<Word> spelt_out;
    /// For `has_read_any_of`.
    void watch(Word buffer) { watched_ = buffer; }
    [[nodiscard]] bool has_read_any_of(std::size_t bytes) const {
        return std::cmp_less(nearest_, bytes);
    }
    char letter(Word text, std::size_t at) {
        return static_cast<char>(
            value(lang::advanced(text, static_cast<Word>(at), 1), Scalar::Char));
    }
    std::string text(Word pointer, Word most = INT64_MAX, bool ends_at_zero = true) {
        const bool is_simple = ends_at_zero && lang::block_of(pointer) != lang::block_of(watched_);
        if (const auto literal = is_simple ? memory_.literal_at(pointer) : std::nullopt)
            return std::string(literal->substr(
                0, static_cast<std::size_t>(std::min<Word>(most, std::ssize(*literal)))));
        std::string bytes;
        while (std::ssize(bytes) < most) {
            const char next = letter(pointer, bytes.size());
            if (next == 0 && ends_at_zero) break;
            bytes += next;
        }
        return bytes;
    }

private:
    ServedMemory& memory_;
    Word watched_ = 0;
    Word nearest_ = INT64_MAX;
};

/// The values that follow a format: operands, or else the longs of a `va_list`.
class Values {
public:
    Values(std::span<const lang::Operand> operands, const Word* frame, Reader* list)
        : operands_(operands), frame_(frame), list_(list) {}

    Word next(char conversion, bool is_real) {
        if (list_ != nullptr)
            return list_->value(
                lang::advanced(operands_[0].read(frame_), static_cast<Word>(used_++), 8),
                Scalar::Long);
        if (used_ == operands_.size() || is_floating(operands_[used_].scalar) != is_real)
            throw Failure{Cause::BadFormat, conversion};
        return written(operands_[used_++].read(frame_));
    }

private:
    std::span<const lang::Operand> operands_;
    const Word* frame_;
    Reader* list_;
    std::size_t used_ = 0;
};

struct Conversion {
    std::string flags;
    int width = 0;
    /// Below zero if it is not given.
    int precision = -1;
    std::uint32_t size = 4;
    char letter = 0;
};

Conversion take_conversion(std::string_view& format, Values& values) {
    const auto accept = [&](std::string_view any) {
        const bool fits = !format.empty() && any.find(format.front()) != std::string_view::npos;
        const char taken = fits ? format.front() : '\0';
        format.remove_prefix(fits ? 1 : 0);
        return taken;
    };
    const auto number = [&] {
        Word value = accept("*") != 0 ? from_bits(values.next('*', false), Scalar::Int) : 0;
        while (const char digit = accept("0123456789"))
            value = std::min(value * 10 + digit - '0', 2 * kLongest);
        return static_cast<int>(std::clamp(value, -2 * kLongest, 2 * kLongest));
    };
    Conversion found;
    while (const char flag = accept("-+ #0'")) {
        if (flag != '\'' && found.flags.find(flag) == std::string::npos) found.flags += flag;
    }
    found.width = number();
    if (accept(".") != 0) found.precision = number();
    while (const char size = accept("hlzjtq"))
        found.size = size == 'h' ? std::max(found.size / 2, 1U) : 8;
    found.letter = accept("diuxXocspYfFeEgGaA%");
    if (found.letter == 0) throw Failure{Cause::BadFormat, format.empty() ? '%' : format.front()};
    return found;
}

template <typename Number>
std::string printed_by_c(const Conversion& conversion, const char* size, Number value) {
    const std::string format = "%" + conversion.flags + "*.*" + size + conversion.letter;
    const auto print = [&](char* into, std::size_t room) {
        return std::snprintf(into, room, format.c_str(), conversion.width, conversion.precision,
                             value);
    };
    std::string text;
    const std::size_t room = text.capacity();
    text.resize(room);
    text.resize(static_cast<std::size_t>(std::max(print(text.data(), room + 1), 0)));
    if (text.size() > room) print(text.data(), text.size() + 1);
    return text;
}

std::string padded(std::string text, const Conversion& conversion) {
    const auto width = static_cast<std::size_t>(std::abs(conversion.width));
    const bool is_left = conversion.width < 0 || conversion.flags.find('-') != std::string::npos;
    return text.insert(is_left ? text.size() : 0, width - std::min(width, text.size()), ' ');
}

/// The "C" locale, the only one here, has no bytes for other wide characters.
char narrowed(Word wide, char conversion) {
    if (wide < 0 || wide > 127) throw Failure{Cause::BadFormat, conversion};
    return static_cast<char>(wide);
}

std::string wide_text(Word pointer, int precision, Reader& reader) {
    std::string text;
    while (precision < 0 || std::ssize(text) < precision) {
        const Word wide = reader.value(lang::advanced(pointer, std::ssize(text), 4), Scalar::Int);
        if (wide == 0) break;
        text += narrowed(wide, 's');
    }
    return text;
}

std::string convert(Conversion conversion, Values& values, Reader& reader) {
    const char letter = conversion.letter;
    if (letter == '%') return "%";
    const bool is_real = std::string_view("fFeEgGaA").find(letter) != std::string_view::npos;
    const Word value = values.next(letter, is_real);
    if (lang::is_pointer(value) && letter != 's' && letter != 'Y')
        reader.spelt_out.push_back(value);
    if (is_real) return printed_by_c(conversion, "", real_of(value, Scalar::Double));
    if (conversion.size == 8 && letter == 'c')
        return padded(std::string(1, narrowed(from_bits(value, Scalar::Int), letter)), conversion);
    if (conversion.size == 8 && letter == 's')
        return padded(wide_text(value, conversion.precision, reader), conversion);
    if (letter == 'c') return padded(std::string(1, static_cast<char>(value)), conversion);
    if (letter == 's' || letter == 'Y')
        return padded(
            reader.text(value, conversion.precision < 0 ? INT64_MAX : conversion.precision,
                        letter == 's'),
            conversion);
    if (letter == 'p') {
        if (value == 0) return padded("(nil)", conversion);
        conversion = {conversion.flags + "#", conversion.width, conversion.precision, 8, 'x'};
    }
    const unsigned spare = 64 - 8 * conversion.size;
    const auto high = static_cast<unsigned long long>(value) << spare;
    return letter == 'd' || letter == 'i'
               ? printed_by_c(conversion, "ll", static_cast<long long>(high) >> spare)
               : printed_by_c(conversion, "ll", high >> spare);
}

std::string formatted(Word format, Values values, Reader& reader) {
    const std::string whole = reader.text(format);
    std::string text;
    for (std::string_view rest = whole; !rest.empty();) {
        const char next = rest.front();
        rest.remove_prefix(1);
        text += next == '%' ? convert(take_conversion(rest, values), values, reader)
                            : std::string(1, next);
        if (std::ssize(text) > kLongest) throw Failure{Cause::OutputTooLong, 0};
    }
    return text;
}

/// Reads only as far as a number could go.
std::string number_text(Word pointer, Reader& reader) {
    constexpr std::string_view kInNumbers = " \t\n\v\f\r+-.0123456789abcdefinptxyABCDEFINPTXY";
    constexpr std::size_t kLongestNumber = 1024;
    std::string text;
    while (text.size() < kLongestNumber) {
        const char next = reader.letter(pointer, text.size());
        const bool is_blank = next <= ' ';
        if (kInNumbers.find(next) == std::string_view::npos ||
            (is_blank && !text.empty() && text.back() > ' '))
            break;
        text += next;
    }
    return text;
}

void run(const lang::Op& op, const Word* frame, ServedMemory& memory, Served& served) {
    const auto service = static_cast<Service>(op.extent);
    const auto argument = [&](std::size_t i) { return written(op.arguments[i].read(frame)); };
    Reader reader(memory);
    if (service == Service::BlockSize)
        return require(memory.measure(argument(0), served.result), argument(0));
    if (service == Service::ParseReal || service == Service::MeasureReal) {
        const std::string text = number_text(argument(0), reader);
        char* end = nullptr;
        const double value = std::strtod(text.c_str(), &end);
        served.result = service == Service::ParseReal ? lang::word_of(value) : end - text.c_str();
        return;
    }
    const bool prints = service == Service::Print || service == Service::PrintList;
    const bool has_list = service == Service::PrintList || service == Service::FormatList;
    const std::size_t format = prints ? 1 : 2;
    if (!prints) reader.watch(argument(0));
    std::string text = formatted(
        argument(format),
        {std::span(op.arguments).subspan(format + 1), frame, has_list ? &reader : nullptr}, reader);
    served.result = std::ssize(text);
    if (prints) {
        if (argument(0) != 1 && argument(0) != 2)
            throw Failure{argument(0) == 0 ? Cause::NullPointer : Cause::WildPointer, argument(0)};
        served.is_standard_error = argument(0) == 2;
        served.printed = std::move(text);
    } else if (argument(1) != 0) {
        served.spelt_out = std::move(reader.spelt_out);
        if (const auto room = static_cast<std::uint64_t>(argument(1)) - 1; room < text.size())
            text.resize(static_cast<std::size_t>(room));
        if (reader.has_read_any_of(text.size() + 1))
            throw Failure{Cause::FormatOverlaps, argument(0)};
        for (std::size_t i = 0; i <= text.size(); ++i) {
            const Word pointer = lang::advanced(argument(0), static_cast<Word>(i), 1);
            require(memory.write(pointer, text[i]), pointer);
        }
    }
}

}  // namespace

Served serve(const lang::Op& op, const Word* frame, ServedMemory& memory) {
    Served served;
    try {
        run(op, frame, memory, served);
    } catch (const Failure& failure) {
        served.cause = failure.cause;
        served.detail = failure.detail;
    }
    return served;
}

}  // namespace interleave::vm
