#include "game/picture/memory_picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <ranges>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "game/picture/attention.hpp"
#include "game/picture/box_rows.hpp"
#include "lang/program/value_text.hpp"
#include "lang/text/plain_text.hpp"

namespace interleave::game {
namespace {

using lang::BlockId;
using lang::Site;

constexpr std::size_t kMostBoxes = 64;
/// A list is drawn this far from the nearest variable that points into it.
constexpr int kDeepest = 4;

class Painter {
public:
    explicit Painter(const Run& run)
        : run_(run),
          program_(run.machine().program()),
          view_(run.view()),
          start_(start_of_last_action(run)),
          before_(run.state_at(start_)),
          held_(held_pointers(view_)),
          attention_(attention_of(run, held_)),
          moment_{view_, {run.machine(), before_}, attention_} {
        for (std::size_t i = 0; i < run.cursor(); ++i) {
            for (const vm::Event& event : run.steps()[i].events) {
                if (event.kind == vm::Event::Kind::Freed)
                    deaths_[vm::block_under(event.address)] = i;
            }
        }
        for (const HeldPointer& held : held_) learn_type(held.pointer, held.pointee);
    }

    MemoryPicture paint(FixedPictures fixed) {
        picture_.race = attention_.race;
        add_globals(fixed);
        const std::vector<vm::Block> blocks = living_blocks();
        for (const vm::Block& block : blocks) {
            const Site& site = *program_.find_site(block.id);
            if (site.kind != Site::Kind::Heap && !site.is_hidden) box_of(block.id, 0);
        }
        add_handles();
        follow_arrows();
        const std::set<BlockId> pointed_to = blocks_pointed_to(view_);
        for (const vm::Block& block : blocks) {
            const Site& site = *program_.find_site(block.id);
            if (site.kind != Site::Kind::Heap || site.is_hidden || pointed_to.contains(block.id))
                continue;
            if (const auto box = box_of(block.id, 1))
                picture_.boxes[*box].is_leaked = !view_.unfinished().empty();
        }
        for (const auto& [block, step] : deaths_) {
            if (step >= start_ && run_.steps()[step].op->code == lang::OpCode::Free)
                box_of(block, 1);
        }
        const vm::Fault& fault = run_.fault();
        if (fault && lang::is_pointer(fault.detail)) {
            if (const auto box = box_of(lang::block_of(fault.detail), 1))
                picture_.boxes[*box].is_at_fault = true;
        }
        follow_arrows();
        for (const vm::Block& block : blocks) {
            if (!program_.find_site(block.id)->is_hidden && !boxes_.contains(block.id))
                ++picture_.left_out;
        }
        return std::move(picture_);
    }

private:
    [[nodiscard]] bool is_drawable(BlockId block) const {
        const Site* site = program_.find_site(block);
        return site != nullptr && site->kind != Site::Kind::Fixed;
    }

    [[nodiscard]] std::vector<vm::Block> living_blocks() const {
        std::vector<vm::Block> blocks;
        const vm::BlockTable table(view_.state());
        for (std::size_t row = 0; row < table.size(); ++row) {
            if (is_drawable(table[row].id)) blocks.push_back(table[row]);
        }
        return blocks;
    }

    void learn_type(Word pointer, const lang::DataType* pointee) {
        if (lang::is_pointer(pointer) && lang::offset_of(pointer) == 0 && pointee != nullptr &&
            !pointee->is(lang::DataType::Kind::Void) && pointee->is_complete())
            types_.try_emplace(lang::block_of(pointer), pointee);
    }

    std::size_t add(Box box, int depth) {
        for (const BoxRow& row : box.rows) {
            for (const BoxValue& value : row.values)
                learn_type(value.pointer.value_or(0), value.pointee);
        }
        picture_.boxes.push_back(std::move(box));
        depths_.push_back(depth);
        return depths_.size() - 1;
    }

    void add_globals(FixedPictures fixed) {
        for (std::size_t i = 0; i < program_.variables.size(); ++i) {
            const lang::Variable& variable = program_.variables[i];
            if (variable.is_hidden || variable.is_indirect ||
                (fixed == FixedPictures::LeftOut && has_fixed_picture(variable)))
                continue;
            if (variable.site) {
                // Constants can wait until last.
                if (!program_.site(*variable.site).is_read_only)
                    box_of(lang::block_at(*variable.site), 0);
            } else if (variable.length() > 0) {
                add({.title = variable.name,
                     .type = variable.declared != nullptr ? variable.declared->text()
                                                          : type_label(variable),
                     .rows = variable_rows(moment_, id_at<VariableId>(i)),
                     .origin = variable.span},
                    0);
            }
        }
    }

    void add_handles() {
        std::map<std::pair<ThreadId, Word>, std::size_t> handles;
        for (const HeldPointer& held : held_) {
            const BlockId block = lang::block_of(held.pointer);
            // Nearly every `main` has an `argv`, and it is seldom of interest.
            if (!is_drawable(block) || held.name == "argv") continue;
            const auto [known, is_new] =
                handles.try_emplace({held.thread, held.pointer}, picture_.boxes.size());
            if (!is_new) {
                picture_.boxes[known->second].title += ", " + held.name;
                continue;
            }
            BoxValue value{held.name, value_text(program_, held.pointer, lang::Scalar::Pointer)};
            value.pointer = held.pointer;
            add({.kind = Box::Kind::Handle,
                 .title = held.name,
                 .owner = held.thread,
                 .rows = {{"", {std::move(value)}}}},
                0);
        }
    }

    /// Makes it if need be. Empty if there is no room, or nothing to draw.
    std::optional<std::size_t> box_of(BlockId id, int depth) {
        if (const auto known = boxes_.find(id); known != boxes_.end()) return known->second;
        const std::optional<vm::Block> living = view_.find_block(lang::pointer_to(id));
        if (!is_drawable(id) || (!living && !deaths_.contains(id)) ||
            (boxes_.size() >= kMostBoxes && living))
            return std::nullopt;
        const Site& site = *program_.find_site(id);
        const lang::DataType* type = site.type;
        if (type == nullptr && types_.contains(id)) type = types_.at(id);
        Box box{
            .title = site.name, .type = type != nullptr ? type->text() : "", .origin = site.span};
        if (site.kind != Site::Kind::Global) {
            box.kind = site.kind == Site::Kind::Heap ? Box::Kind::Heap : Box::Kind::Local;
            if (site.kind == Site::Kind::Heap || number_of(id) > 0)
                box.title += fmt::format("#{}", number_of(id) + 1);
            if (index_of(maker_of(id)) < run_.machine().thread_count() &&
                !(site.kind == Site::Kind::Heap && program_.reuses_blocks))
                box.owner = maker_of(id);
        }
        if (living) {
            box.rows = block_rows(moment_, *living, type);
            box.is_news = !moment_.before.find_block(lang::pointer_to(id));
            if (type == nullptr) box.type = lang::counted(living->bytes, "byte");
            if (type != nullptr && type->size() > 0 && living->bytes / type->size() > 1)
                box.type += fmt::format("[{}]", living->bytes / type->size());
        } else {
            fill_in_dead(id, type, box);
        }
        return boxes_[id] = add(std::move(box), depth);
    }

    void fill_in_dead(BlockId id, const lang::DataType* type, Box& box) const {
        const std::size_t index = deaths_.at(id);
        const Step& step = run_.steps()[index];
        const vm::State state = run_.state_at(index);
        const vm::View last(run_.machine(), state);
        if (const auto block = last.find_block(lang::pointer_to(id)))
            box.rows = block_rows({last, last, attention_}, *block, type);
        box.is_news = index >= start_;
        const std::string line = program_.line_text(step.op->span);
        box.death = {
            step.move.thread,
            box.kind == Box::Kind::Heap
                ? fmt::format("freed by {} on {}", run_.machine().name_of(step.move.thread), line)
                : "gone since " + line};
    }

    /// How many blocks that have no box can be reached from this one, itself included.
    [[nodiscard]] std::size_t undrawn_from(BlockId first) const {
        std::set<BlockId> seen{first};
        for (std::vector<BlockId> open{first}; !open.empty();) {
            const std::optional<vm::Block> block = view_.find_block(lang::pointer_to(open.back()));
            open.pop_back();
            if (!block || !block->may_hold_pointers) continue;
            for (const Word word : view_.state().subspan(block->start, block->words())) {
                const BlockId next = lang::block_of(word);
                if (view_.find_block(word) && !boxes_.contains(next) && seen.insert(next).second)
                    open.push_back(next);
            }
        }
        return seen.size();
    }

    void follow(BoxValue& value, int depth, bool from_dead) {
        if (!value.pointer || !lang::is_pointer(*value.pointer)) return;
        const BlockId target = lang::block_of(*value.pointer);
        if (!is_drawable(target) || (from_dead && !boxes_.contains(target))) return;
        if (depth >= kDeepest && !boxes_.contains(target)) {
            if (const std::size_t more = undrawn_from(target); more > 1) {
                value.text = fmt::format("\u2192 {} more", lang::grouped(more));
                return;
            }
        }
        const std::optional<std::size_t> box = box_of(target, depth + 1);
        if (!box) return;
        value.arrow = ArrowEnd{*box, {}};
        const Word offset = lang::offset_of(*value.pointer);
        const std::vector<BoxRow>& rows = picture_.boxes[*box].rows;
        const bool is_whole = offset == 0 && !rows.empty() && !rows.back().is_element;
        for (std::size_t row = rows.size(); !is_whole && row-- > 0;) {
            if (rows[row].begin <= offset && offset < rows[row].end) value.arrow->row = row;
        }
    }

    /// Breadth first, so that what is nearest to a variable is drawn.
    void follow_arrows() {
        for (; followed_ < picture_.boxes.size(); ++followed_) {
            // A copy, since following adds boxes.
            std::vector<BoxRow> rows = picture_.boxes[followed_].rows;
            for (BoxRow& row : rows) {
                for (BoxValue& value : row.values)
                    follow(value, depths_[followed_], picture_.boxes[followed_].death.has_value());
            }
            picture_.boxes[followed_].rows = std::move(rows);
        }
    }

    const Run& run_;
    const lang::Program& program_;
    vm::View view_;
    std::size_t start_;
    vm::State before_;
    std::vector<HeldPointer> held_;
    Attention attention_;
    Moment moment_;
    /// The step that last freed each block.
    std::map<BlockId, std::size_t> deaths_;
    std::map<BlockId, const lang::DataType*> types_;
    std::map<BlockId, std::size_t> boxes_;
    std::vector<int> depths_;
    std::size_t followed_ = 0;
    MemoryPicture picture_;
};

}  // namespace

bool has_fixed_picture(const lang::Variable& variable) {
    constexpr std::size_t kMostElements = 16;
    if (variable.is_hidden || variable.may_be_in_block() || variable.length() == 0) return false;
    return variable.monitor ||
           (variable.length() <= kMostElements &&
            (is_object(variable.type) || variable.scalar != lang::Scalar::Pointer));
}

bool has_boxes_to_draw(const lang::Program& program) {
    return std::ranges::any_of(program.variables,
                               [](const lang::Variable& variable) {
                                   return !variable.is_hidden && !variable.is_indirect &&
                                          !has_fixed_picture(variable);
                               }) ||
           std::ranges::any_of(std::views::drop(program.sites, index_of(lang::kFunctionSite) + 1),
                               [](const Site& site) {
                                   return site.kind != Site::Kind::Fixed && !site.is_hidden &&
                                          !site.is_read_only;
                               });
}

MemoryPicture picture_memory(const Run& run, FixedPictures fixed) {
    return Painter(run).paint(fixed);
}

}  // namespace interleave::game
