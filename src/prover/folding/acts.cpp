#include "prover/folding/acts.hpp"

#include <algorithm>
#include <optional>

namespace interleave::prover {

ActWatch::ActWatch(const vm::View& view, ThreadId thread) : op_(&view.op(thread)), thread_(thread) {
    const std::optional<vm::Address> object =
        uses_object(op_->code) ? view.target(thread) : std::nullopt;
    // Its readers come and go in any order.
    if (!object || view.variable(op_->target).type == lang::Type::RwLock) return;
    type_ = view.variable(op_->target).type;
    object_ = *object;
    if (has(type_, lang::TypeTrait::Permits) || type_ == lang::Type::Channel)
        stock_ = view[object_];
}

void ActWatch::add_acts(const vm::EventLog& log, Acts& acts) const {
    using Event = vm::Event::Kind;
    using enum Act::Kind;
    const auto take = [&](vm::Address object) {
        if (stock_ > 0 && stock_ <= UINT8_MAX)
            acts.push_back({Take, thread_, static_cast<std::uint8_t>(stock_ - 1), object});
    };
    const bool meets = type_ == lang::Type::Barrier;
    if (type_ != lang::Type::Void && (meets || op_->code == lang::OpCode::Send))
        acts.push_back({Give, thread_, 0, object_});
    if (type_ != lang::Type::Void &&
        (meets ? !std::ranges::contains(log, Event::Slept, &vm::Event::kind)
               : op_->code == lang::OpCode::Receive))
        take(object_);
    for (const vm::Event& event : log) {
        const auto other = static_cast<std::uint8_t>(event.value);
        const bool is_at_object = event.op == op_ && type_ != lang::Type::Void;
        switch (event.kind) {
            case Event::Released:
                if (is_at_object) acts.push_back({Give, thread_, 0, event.address});
                break;
            case Event::Acquired:
                if (is_at_object) take(event.address);
                break;
            case Event::Woke:
                if (is_at_object && (meets || has(type_, lang::TypeTrait::Permits)))
                    acts.push_back({Take, id_at<ThreadId>(other), 0, object_});
                break;
            case Event::Spawned: acts.push_back({Spawn, thread_, other}); break;
            case Event::Joined: acts.push_back({Join, thread_, other}); break;
            case Event::Allocated: acts.push_back({Make, thread_, 0, event.address}); break;
            case Event::Freed: acts.push_back({End, thread_, 0, event.address}); break;
            default: break;
        }
    }
}

}  // namespace interleave::prover
