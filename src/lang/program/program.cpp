#include "lang/program/program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include "lang/text/source_error.hpp"

namespace interleave::lang {

std::string Variable::element_name(std::size_t element) const {
    std::string text = name;
    std::size_t cells = length();
    for (const DataType* array = declared; is_array && array->is(DataType::Kind::Array);
         array = array->inner) {
        cells /= *array->length;
        text += fmt::format("[{}]", element / cells);
        element %= cells;
    }
    return text;
}

SiteId Program::add_site(Site site) {
    if (sites.size() == index_of(kThreadSite)) {
        throw LimitError(
            site.span,
            fmt::format("more than {} declarations and allocations need memory of their own",
                        sites.size()),
            "make the program smaller");
    }
    has_settings = has_settings || (site.type != nullptr && site.type->holds_objects());
    sites.push_back(std::move(site));
    return id_at<SiteId>(sites.size() - 1);
}

Word Program::add_origin(Origin origin) {
    const auto known = std::ranges::find_if(origins, [&](const Origin& other) {
        return other.span == origin.span && other.kind == origin.kind && other.name == origin.name;
    });
    const auto id = id_at<OriginId>(static_cast<std::size_t>(known - origins.begin()));
    if (known == origins.end() && id != kUnknownOrigin) origins.push_back(std::move(origin));
    return unwritten_from(id);
}

void Program::assume(Span span, std::string text) {
    if (std::ranges::find(assumptions, text, &Assumption::text) == assumptions.end())
        assumptions.push_back({span, std::move(text)});
}

const Site* Program::find_site(BlockId block) const {
    const SiteId id = site_of(block);
    if (index_of(id) >= sites.size() || (id == kStringSite && serial_of(block) >= strings.size()) ||
        (id == kFunctionSite && serial_of(block) >= functions.size()))
        return nullptr;
    return &site(id);
}

std::string Program::line_text(Span span) const {
    const auto [file, line] = source.position_of(span.begin);
    return fmt::format("line {}{}{}", line, file.empty() ? "" : " of ", file);
}

bool Routine::can_finish() const {
    std::vector<bool> reached(ops.size());
    for (std::vector<Pc> pending{entry}; !pending.empty();) {
        const Pc pc = pending.back();
        pending.pop_back();
        if (reached[pc]) continue;
        reached[pc] = true;
        const Op& op = ops[pc];
        const bool is_decided = op.code == OpCode::Branch && !op.a.in_frame() && !op.b.in_frame();
        const bool is_taken =
            is_decided && apply(op.operation, op.a.value, op.b.value, op.a.scalar) != 0;
        if (!is_decided || is_taken) pending.push_back(op.next);
        if (!is_decided || !is_taken) pending.push_back(op.alternative);
    }
    return reached[end()];
}

bool Program::uses(OpCode code) const {
    for (const Thread& each : threads) {
        for (const Op& op : each.code.ops) {
            if (op.code == code) return true;
        }
    }
    return false;
}

bool Program::uses(Trait trait) const {
    return std::any_of(threads.begin(), threads.end(), [&](const Thread& each) {
        return std::any_of(each.code.ops.begin(), each.code.ops.end(),
                           [&](const Op& op) { return has(op.code, trait); });
    });
}

bool Program::has_assertions() const {
    const auto asserts = [](const std::optional<Routine>& code) {
        return code && std::any_of(code->ops.begin(), code->ops.end(),
                                   [](const Op& op) { return op.code == OpCode::Check; });
    };
    return uses(OpCode::Check) || !invariants.empty() || asserts(final_block) || asserts(set_up);
}

std::optional<ThreadId> Program::find_thread(std::string_view name) const {
    for (std::size_t i = 0; i < threads.size(); ++i) {
        if (threads[i].name == name) return id_at<ThreadId>(i);
    }
    return std::nullopt;
}

}  // namespace interleave::lang
