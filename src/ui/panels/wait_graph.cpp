#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "game/words/names.hpp"
#include "game/words/waits.hpp"
#include "ui/kit/icons.hpp"
#include "ui/panels/stage.hpp"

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

constexpr float kNodeHeight = 26;
constexpr float kNodePitch = 48;

/// Straight between neighbours in a column, and else through the gap between the columns, where
/// there is no node to run into.
void draw_wait_arrow(Ui& ui, Rect from, Rect to, Colour colour, bool has_twin, float middle) {
    const float margin = ui.px(3);
    const bool is_across = (from.x < middle) != (to.x < middle);
    const float down = to.y - from.y;
    const float aside =
        has_twin ? ui.px(5) * ((is_across ? to.x - from.x : down) > 0 ? -1.F : 1.F) : 0;
    if (!is_across && std::abs(down) < ui.px(kNodePitch * 1.5F)) {
        const float x = from.centre().x + 2 * aside;
        return ui.arrow({x, down > 0 ? from.bottom() + margin : from.y - margin},
                        {x, down > 0 ? to.y - margin : to.bottom() + margin}, colour);
    }
    const auto inner_side = [&](Rect box) {
        return Point{box.x < middle ? box.right() + margin : box.x - margin,
                     box.centre().y + aside};
    };
    const Point start = inner_side(from);
    const Point end = inner_side(to);
    ui.curved_arrow({start, {middle, start.y}, {middle, end.y}, end}, colour, 2);
}

}  // namespace

float wait_graph_height(Ui& ui, const game::Run& run) {
    const std::size_t rows = (WaitGraph(run).nodes.size() + 1) / 2;
    return rows == 0 ? 0 : ui.px(real(rows) * kNodePitch + 4);
}

void draw_wait_graph(Ui& ui, Rect box, const game::Run& run) {
    WaitGraph graph(run);
    const std::size_t rows = (graph.nodes.size() + 1) / 2;
    ui.anchor("wait_graph", box);
    ui.label(box.cut_bottom(ui.px(18)), Face::Small, ui.theme->muted,
             "who waits \u2192 for what \u2192 who has it", Align::Centre);
    const float gap = ui.px(56);
    const float width = std::min(ui.px(150), std::floor((box.w - gap) / 2));
    const float middle = box.centre().x;
    // Down the left and up the right, so that a cycle is a ring.
    for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
        graph.nodes[i].box = {i < rows ? middle - gap / 2 - width : middle + gap / 2,
                              box.y + ui.px(kNodePitch) * real(i < rows ? i : 2 * rows - 1 - i),
                              width, ui.px(kNodeHeight)};
    }
    for (const auto& [from, to] : graph.arrows) {
        const Node& source = graph.nodes[from];
        draw_wait_arrow(ui, source.box, graph.nodes[to].box,
                        source.thread ? ui.colour_of(*source.thread) : ui.theme->muted,
                        std::ranges::count(graph.arrows, std::pair(to, from)) > 0, middle);
    }
    for (const Node& node : graph.nodes) {
        Rect inner = node.box;
        ui.fill(inner, ui.theme->raised, node.thread ? 13 : 3);
        ui.outline(inner, node.thread ? ui.colour_of(*node.thread) : ui.theme->muted,
                   node.thread ? 13 : 3);
        if (node.thread) draw_face(ui, inner.cut_left(inner.h).centre(), *node.thread, ui.px(20));
        ui.label(inner, Face::MonoSmall, ui.theme->text,
                 node.thread ? run.machine().name_of(*node.thread) : node.resource, Align::Centre);
    }
}

}  // namespace interleave::ui
