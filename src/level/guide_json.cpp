#include "level/guide_json.hpp"

#include <cstdint>
#include <string>
#include <string_view>

#include "level/level_keys.hpp"

namespace interleave::level {

ThreadId read_thread(const io::Json& json, const lang::Program& program) {
    if (json.kind == io::Json::Kind::Integer) {
        return static_cast<ThreadId>(
            json.as_integer(0, static_cast<std::int64_t>(program.threads.size()) - 1));
    }
    // A function gets spare slots, and so numbers in their names, if a run can fail before all its
    // threads are made. A trace may date from when that went unnoticed.
    if (const auto first = program.find_thread(json.text + "[0]");
        first && program.thread(*first).start != 0)
        return *first;
    std::vector<std::string_view> names;
    names.reserve(program.threads.size());
    for (const lang::Thread& thread : program.threads) names.push_back(thread.name);
    return id_at<ThreadId>(json.as_name(names));
}

std::vector<GuideStep> read_guide(const io::Json& json, const lang::Program& program) {
    std::vector<GuideStep> guide;
    for (const io::Json& stop : json.as_array()) {
        stop.allow_keys(keys::kGuideStep);
        GuideStep& step = guide.emplace_back();
        step.action =
            id_at<GuideStep::Action>(stop.require("point_at").as_choice(kGuideActionNames));
        if (step.names_thread()) {
            step.thread = read_thread(stop.require("thread"), program);
        }
        step.say = stop.require("say").as_text();
    }
    return guide;
}

}  // namespace interleave::level
