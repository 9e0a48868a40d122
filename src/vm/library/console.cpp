#include "vm/library/console.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#include "lang/program/services.hpp"
#include "vm/facilities/memory.hpp"
#include "vm/library/serve.hpp"
#include "vm/memory/heap.hpp"
#include "vm/memory/reach.hpp"

namespace interleave::vm::console {
namespace {

constexpr lang::BlockId kConsole = lang::block_at(lang::kConsoleSite);
/// In the address of a Printed event, beside how many bytes its value holds.
constexpr Address kToStandardError = 16;

/// Changes nothing, and keeps a list of what was asked for.
class Rehearsal final : public ServedMemory {
public:
    Rehearsal(const View& view, ThreadId thread) : view_(view), thread_(thread) {}

    Cause read(Word pointer, lang::Scalar scalar, Word& value) override {
        const Reached reached = view_.reach(pointer, size_of(scalar), false);
        if (reached.cause != Cause::None) return reached.cause;
        value = as_scalar(memory::seen_by(view_, thread_, reached.address), scalar);
        if (site_of(lang::block_of(pointer)) == lang::kStringSite) return Cause::None;
        touches.push_back({reached.address, false});
        values.push_back(value);
        return Cause::None;
    }
    Cause write(Word pointer, char byte) override {
        const Reached reached = view_.reach(pointer, 1, true);
        if (reached.cause != Cause::None) return reached.cause;
        touches.push_back({reached.address, true});
        values.push_back(static_cast<signed char>(byte));
        return Cause::None;
    }
    Cause measure(Word pointer, Word& bytes) override {
        const std::optional<Block> block = view_.find_block(pointer);
        bytes = block ? block->bytes : 0;
        return check_free(view_.machine().program(), pointer, block.has_value());
    }
    std::optional<std::string_view> literal_at(Word pointer) override {
        const lang::BlockId block = lang::block_of(pointer);
        if (view_.reach(pointer, 1, false).cause != Cause::None ||
            site_of(block) != lang::kStringSite)
            return std::nullopt;
        const std::string_view whole = view_.machine().program().strings[lang::serial_of(block)];
        const auto start = static_cast<std::size_t>(lang::offset_of(pointer));
        return whole.substr(start, whole.find('\0', start) - start);
    }

    std::vector<Touch> touches;
    std::vector<Word> values;

private:
    const View& view_;
    ThreadId thread_;
};

bool keep(Stepper& step, std::string_view text) {
    const std::optional<Block> before = step.find_block(lang::pointer_to(kConsole));
    std::uint32_t at = before ? before->bytes : 0;
    if (at + text.size() > lang::limits::kOutputBytes) return false;
    step.change([&](State& state) {
        Block block = resize_block(state, kConsole, at + static_cast<std::uint32_t>(text.size()));
        block.may_hold_pointers = false;
        mark_block(state, block);
        for (const char byte : text) {
            Word& word = state[block.start + at / 8];
            word = merge(word, address_in(kConsole, at++, 1), byte);
        }
    });
    return true;
}

}  // namespace

void run_service(Stepper& step) {
    Rehearsal memory(step, step.self());
    const Served served = serve(step.current(), step.own_frame(), memory);
    for (std::size_t i = 0; i < memory.touches.size(); ++i) {
        const auto [address, writes] = memory.touches[i];
        if (writes && served.cause != Cause::None) continue;
        step.note(writes ? Event::Kind::Write : Event::Kind::Read, address, memory.values[i]);
        if (!writes) heap::share(step, step.word_under(address).bits);
        if (writes) step.write(address, memory.values[i]);
    }
    if (served.cause != Cause::None) return step.fail(served.cause, served.detail);
    for (const Word pointer : served.spelt_out) heap::share(step, pointer);
    const std::string_view text = served.printed;
    if (step.machine().options().keeps_output && !served.is_standard_error && !text.empty() &&
        !keep(step, text))
        return step.fail(Cause::OutputTooLong);
    for (std::size_t at = 0; step.keeps_notes() && at < text.size(); at += 8) {
        const std::string_view part = text.substr(at, 8);
        Word bytes = 0;
        for (std::uint32_t i = 0; i < part.size(); ++i)
            bytes = merge(bytes, address_in(kConsole, i, 1), part[i]);
        step.note(Event::Kind::Printed,
                  part.size() | (served.is_standard_error ? kToStandardError : 0), bytes);
    }
    step.done(served.result);
}

Preview preview(const View& view, ThreadId thread) {
    Rehearsal memory(view, thread);
    const Served served = serve(view.op(thread), view.frame(thread), memory);
    const bool is_kept = view.machine().options().keeps_output && !served.printed.empty() &&
                         !served.is_standard_error;
    const bool measures =
        static_cast<lang::Service>(view.op(thread).extent) == lang::Service::BlockSize;
    return {std::move(memory.touches), served.cause == Cause::None && !is_kept && !measures};
}

std::string kept_output(const View& view) {
    std::string text;
    const std::optional<Block> block = view.find_block(lang::pointer_to(kConsole));
    for (std::uint32_t at = 0; block && at < block->bytes; ++at)
        text += static_cast<char>(view[block->start + at / 8] >> at % 8 * 8);
    return text;
}

std::vector<Printed> take_printed(EventLog& events) {
    std::vector<Printed> printed;
    for (const Event& event : events) {
        if (event.kind != Event::Kind::Printed) continue;
        const bool is_error = (event.address & kToStandardError) != 0;
        if (printed.empty() || printed.back().is_standard_error != is_error)
            printed.push_back({{}, is_error});
        for (Address i = 0; i < (event.address & ~kToStandardError); ++i)
            printed.back().text += static_cast<char>(event.value >> 8 * i);
    }
    std::erase_if(events, [](const Event& event) { return event.kind == Event::Kind::Printed; });
    return printed;
}

}  // namespace interleave::vm::console
