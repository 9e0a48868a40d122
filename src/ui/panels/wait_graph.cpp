#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "game/words/names.hpp"
#include "game/words/waits.hpp"
#include "ui/panels/pictures.hpp"

namespace interleave::ui {
namespace {

struct Node {
    std::optional<ThreadId> thread;
    std::string resource;
    Rect box;
};

/// Threads and resources in the order of the arrows, so that a cycle is drawn as a ring.
class WaitGraph {
public:
    explicit WaitGraph(const game::Run& run) : view_(run.view()), waits_(game::all_waits(run)) {
        for (const game::Wait& wait : waits_) add_thread(wait.thread);
    }

    std::vector<Node> nodes;
    std::vector<std::pair<std::size_t, std::size_t>> arrows;

private:
    std::size_t add_thread(ThreadId thread) {
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            if (nodes[i].thread == thread) return i;
        }
        const std::size_t self = nodes.size();
        nodes.push_back({thread, {}, {}});
        for (const game::Wait& wait : waits_) {
            if (wait.thread != thread) continue;
            const bool joins = view_.op(thread).code == lang::OpCode::Join && !wait.holders.empty();
            arrows.emplace_back(self,
                                joins ? add_thread(wait.holders.front()) : add_resource(wait));
        }
        return self;
    }

    std::size_t add_resource(const game::Wait& wait) {
        const std::string name = game::unmarked(wait.resource);
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            if (nodes[i].resource == name) return i;
        }
        const std::size_t self = nodes.size();
        nodes.push_back({std::nullopt, name, {}});
        for (const ThreadId holder : wait.holders) arrows.emplace_back(self, add_thread(holder));
        return self;
    }

    vm::View view_;
    std::vector<game::Wait> waits_;
};

/// Where a line from the middle of `box` towards `target` leaves it.
Point edge_of(Rect box, Point target) {
    const Point way = target - box.centre();
    return box.centre() + way * std::min(box.w / 2 / std::max(std::abs(way.x), 0.01F),
                                         box.h / 2 / std::max(std::abs(way.y), 0.01F));
}

}  // namespace

float wait_graph_height(Ui& ui, const game::Run& run) {
    const std::size_t count = WaitGraph(run).nodes.size();
    return count == 0 ? 0 : ui.px(count <= 2 ? 64 : (count <= 4 ? 150 : 230));
}

void draw_wait_graph(Ui& ui, Rect box, const game::Run& run) {
    WaitGraph graph(run);
    const std::size_t count = graph.nodes.size();
    ui.anchor("wait_graph", box);
    ui.label(box.cut_bottom(ui.px(18)), Face::Small, ui.theme->muted,
             "thread \u2192 waits for \u2192 held by", Align::Centre);
    const bool has_room_for_names = count <= 4;
    for (std::size_t i = 0; i < count; ++i) {
        Node& node = graph.nodes[i];
        const std::string& name = node.thread ? run.machine().name_of(*node.thread) : node.resource;
        float width =
            std::min(ui.width(Face::MonoSmall, name) + ui.px(node.thread ? 32 : 12), box.w * 0.44F);
        if (node.thread && !has_room_for_names) width = ui.px(24);
        const Point centre =
            on_ellipse(box.centre(), {box.w / 2 - ui.px(42), box.h / 2 - ui.px(14)},
                       real(i) - (count <= 2 ? 0.5F : 0), count);
        node.box = Rect::around(centre, width, ui.px(24));
        node.box.x = std::max(box.x, std::min(node.box.x, box.right() - width));
    }
    for (const auto& [from, to] : graph.arrows) {
        const Node& source = graph.nodes[from];
        const Rect target = graph.nodes[to].box;
        // Two nodes that point at each other get an arrow each, side by side.
        const bool has_twin = std::find(graph.arrows.begin(), graph.arrows.end(),
                                        std::pair(to, from)) != graph.arrows.end();
        const Point way = target.centre() - source.box.centre();
        const Point aside =
            Point{-way.y, way.x} * (has_twin ? ui.px(5) / std::max(way.length(), 1.F) : 0);
        ui.arrow(edge_of(source.box.inset(-ui.px(2)), target.centre()) + aside,
                 edge_of(target.inset(-ui.px(2)), source.box.centre()) + aside,
                 source.thread ? ui.colour_of(*source.thread) : ui.theme->muted);
    }
    for (const Node& node : graph.nodes) {
        Rect inner = node.box;
        ui.fill(inner, ui.theme->raised, node.thread ? 12 : 3);
        ui.outline(inner, node.thread ? ui.colour_of(*node.thread) : ui.theme->muted,
                   node.thread ? 12 : 3);
        if (node.thread)
            ui.badge(inner.cut_left(ui.px(24)).centre(), *node.thread,
                     has_room_for_names ? 18 : 24);
        if (node.thread && !has_room_for_names) continue;
        ui.label(inner, Face::MonoSmall, ui.theme->text,
                 node.thread ? run.machine().name_of(*node.thread) : node.resource,
                 node.thread ? Align::Left : Align::Centre);
    }
}

}  // namespace interleave::ui
