#include "level/scene/scene.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <span>
#include <utility>

#include "io/text_file.hpp"
#include "lang/text/source_error.hpp"
#include "lang/text/suggest.hpp"
#include "level/level_keys.hpp"
#include "level/scene/stock_scenes.hpp"

namespace interleave::level {
namespace {

Icon read_icon(const io::Json& json) {
    const std::optional<Icon> icon = find_icon(json.as_string());
    if (!icon) {
        json.fail(fmt::format("there is no icon '{}'", json.text),
                  lang::did_you_mean(json.text, icon_names(),
                                     "use a name from Material Icons, such as \"lightbulb\""));
    }
    return *icon;
}

const Art* read_art(const io::Json& json, ArtKind kind) {
    const std::vector<std::string_view> names = art_names(kind);
    return find_art(kind, names[json.as_choice(names)]);
}

/// Empty if it depends on the run.
std::optional<Word> fixed_value(const Formula& formula, Word copy) {
    if (formula.kind == Formula::Kind::Number) return formula.number;
    if (formula.kind == Formula::Kind::Copy) return copy;
    if (formula.kind != Formula::Kind::Operation) return std::nullopt;
    const std::optional<Word> a = fixed_value(formula.operands[0], copy);
    const std::optional<Word> b = fixed_value(formula.operands[1], copy);
    return a && b ? lang::apply_signed(formula.operation, *a, *b, 64) : std::nullopt;
}

std::vector<std::string_view> thread_patterns(const lang::Program& program) {
    std::vector<std::string_view> names{"*"};
    for (const lang::Thread& thread : program.threads) {
        if (thread.name.ends_with("[0]")) names.push_back(family_name(thread.name));
        names.push_back(thread.name);
    }
    return names;
}

class PropReader {
public:
    PropReader(const io::TextFile& file, const lang::Program& program)
        : file_(file), program_(program) {}

    Prop read(const io::Json& json) {
        json.allow_keys(keys::kProp);
        Prop prop;
        const auto* kind = std::ranges::find_if(
            keys::kPropKinds, [&](std::string_view key) { return json.find(key) != nullptr; });
        if (kind == keys::kPropKinds.end())
            json.fail("this prop has nothing to draw",
                      R"(give it a "thing", "thread", "icon", "box", "disc" or "text")");
        prop.kind = static_cast<Prop::Kind>(kind - keys::kPropKinds.begin());
        for (const std::string_view other : {"thing", "icon", "box", "disc"}) {
            const bool is_its_extent = prop.kind == Prop::Kind::Thing && other == "box";
            if (other != *kind && !is_its_extent && json.find(other) != nullptr)
                json.require(other).fail(
                    fmt::format(R"(a prop has "{}" or "{}", not both)", *kind, other),
                    "make two props");
        }
        kind_ = prop.kind;
        if (has_thread()) {
            const std::vector<std::string_view> names = thread_patterns(program_);
            prop.thread = names[json.require("thread").as_name(names)];
        }
        if (const io::Json* copies = json.find("copies")) {
            if (has_thread())
                copies->fail("a thread has no copies", "name an array of threads to draw each");
            prop.copies = static_cast<std::size_t>(copies->as_integer(1, kMaxCopies));
        }
        if (const io::Json* shows = json.find("shows")) {
            prop.shows = formula(*shows);
            if (prop.shows->kind != Formula::Kind::Variable)
                shows->fail("a prop shows one shared variable, or one element of an array",
                            R"(write it like "count" or "flag[i]")");
        }
        shows_ = prop.shows.has_value();
        (void)json.require("at");
        prop.looks.push_back(look(json));
        if (const io::Json* cases = json.find("when")) {
            for (const io::Json& each : cases->as_list()) {
                each.allow_keys(keys::kLook);
                (void)each.require("if");
                prop.looks.push_back(look(each));
            }
        }
        return prop;
    }

private:
    [[nodiscard]] bool has_thread() const { return kind_ == Prop::Kind::Thread; }

    /// Null if it is absent. It is refused unless it `fits` this prop.
    static const io::Json* key_for(const io::Json& json, std::string_view key, bool fits,
                                   std::string_view needs) {
        const io::Json* found = json.find(key);
        if (found != nullptr && !fits)
            found->fail(fmt::format(R"("{}" is only for a prop with {})", key, needs), "remove it");
        return found;
    }

    void read_drawn_keys(const io::Json& json, Look& found) const {
        const bool is_thing = kind_ == Prop::Kind::Thing;
        if (const io::Json* thing = key_for(json, "thing", is_thing, R"("thing")"))
            found.thing = read_art(*thing, ArtKind::Thing);
        if (const io::Json* open = key_for(json, "open", is_thing, R"("thing")"))
            found.open = formula(*open);
        if (const io::Json* pose = key_for(json, "pose", has_thread(), R"("thread")"))
            found.pose = read_art(*pose, ArtKind::Pose);
        if (const io::Json* load = key_for(json, "carries", has_thread(), R"("thread")"))
            found.carries = load->text == "nothing" ? nullptr : read_art(*load, ArtKind::Thing);
        constexpr std::string_view kEither = R"("thread" or "thing")";
        if (const io::Json* turn = key_for(json, "turn", is_thing || has_thread(), kEither))
            found.turn = formula(*turn);
        if (const io::Json* facing = key_for(json, "facing", is_thing || has_thread(), kEither))
            found.facing = id_at<Side>(facing->as_choice(std::span(kSideNames).first<2>()));
        if (const io::Json* tag = key_for(json, "tag", shows_, R"("shows")"))
            found.tag = id_at<Side>(tag->as_choice(kSideNames));
    }

    /// Of the bytes from `begin` to `end` of a string.
    [[nodiscard]] Formula formula_in(const io::Json& json, std::size_t begin,
                                     std::size_t end) const {
        try {
            return parse_formula(std::string_view(json.text).substr(begin, end - begin), program_,
                                 has_thread());
        } catch (const lang::SourceError& error) {
            const auto shift = static_cast<std::uint32_t>(begin);
            throw lang::SourceError(
                io::span_in_file(file_, json,
                                 {error.span().begin + shift, error.span().end + shift}),
                error.what(), error.suggestion());
        }
    }

    [[nodiscard]] Formula formula(const io::Json& json) const {
        if (json.kind == io::Json::Kind::String) return formula_in(json, 0, json.text.size());
        return {.number = json.kind == io::Json::Kind::Bool ? Word{json.as_bool()}
                                                            : json.as_integer(-1000, 1000)};
    }

    [[nodiscard]] std::array<Formula, 2> pair(const io::Json& json) const {
        if (json.as_array().size() != 2)
            json.fail("this takes two numbers or formulas", "write it like [50, 25]");
        return {formula(json.children[0]), formula(json.children[1])};
    }

    [[nodiscard]] Caption caption(const io::Json& json) const {
        const std::string& text = json.as_string();
        Caption pieces;
        std::size_t at = 0;
        for (std::size_t open = 0; (open = text.find('{', at)) != std::string::npos;) {
            const std::size_t close = text.find('}', open);
            if (close == std::string::npos)
                json.fail("this '{' has no '}'", "a formula in text is written {count}");
            pieces.emplace_back(text.substr(at, open - at));
            pieces.emplace_back(formula_in(json, open + 1, close));
            at = close + 1;
        }
        pieces.emplace_back(text.substr(at));
        return pieces;
    }

    [[nodiscard]] Look look(const io::Json& json) const {
        Look found;
        if (const io::Json* test = json.find("if")) found.condition = formula(*test);
        if (const io::Json* at = json.find("at")) found.at = pair(*at);
        if (const io::Json* box = json.find("box")) found.box = pair(*box);
        if (const io::Json* disc = json.find("disc")) found.box = {formula(*disc), formula(*disc)};
        if (const io::Json* size = json.find("size")) found.size = formula(*size);
        if (const io::Json* icon = json.find("icon")) found.icon = read_icon(*icon);
        if (const io::Json* colour = json.find("colour"))
            found.paint = id_at<Paint>(colour->as_choice(kPaintNames));
        if (const io::Json* tint = json.find("tint")) found.tint = formula(*tint);
        if (const io::Json* lit = json.find("lit")) found.lit = formula(*lit);
        if (const io::Json* text = json.find("text")) found.text = caption(*text);
        if (const io::Json* label = json.find("label")) found.label = caption(*label);
        read_drawn_keys(json, found);
        return found;
    }

    const io::TextFile& file_;
    const lang::Program& program_;
    Prop::Kind kind_ = Prop::Kind::Icon;
    bool shows_ = false;
};

void add_props(const io::TextFile& file, const io::Json& list, const lang::Program& program,
               Scene& scene) {
    if (list.as_array().size() > kMaxProps)
        list.fail(fmt::format("a scene has at most {} props", kMaxProps),
                  "use \"copies\" for those that are alike");
    for (const io::Json& prop : list.children)
        scene.props.push_back(PropReader(file, program).read(prop));
}

}  // namespace

Scene read_scene(const io::TextFile& file, const io::Json& json, const lang::Program& program) {
    json.allow_keys(keys::kScene);
    Scene scene;
    scene.as_written = json;
    if (json.find("type") != nullptr) {
        const StockScene stock = read_stock_scene(json, program);
        const io::TextFile text{file.name, lang::Source(stock.props)};
        try {
            add_props(text, io::parse_json(text), program, scene);
        } catch (const lang::SourceError&) {
            // A variable called `i` or `me` cannot be named in a formula. The level still plays.
            scene.props.clear();
        }
        scene.floor = stock.floor;
    } else {
        json.allow_keys(keys::kAnyScene);
    }
    if (const io::Json* props = json.find("props")) add_props(file, *props, program, scene);
    if (const io::Json* faces = json.find("faces")) {
        faces->allow_keys(thread_patterns(program));
        for (const io::Json& face : faces->children) scene.faces.emplace(face.key, read_icon(face));
    }
    if (const io::Json* cast = json.find("cast")) {
        cast->allow_keys(thread_patterns(program));
        for (const io::Json& each : cast->children)
            scene.cast.emplace(each.key, read_art(each, ArtKind::Character));
    }
    if (const io::Json* set = json.find("set")) scene.set = read_art(*set, ArtKind::Set);
    if (const io::Json* emblem = json.find("emblem")) scene.emblem = read_icon(*emblem);
    if (const io::Json* floor = json.find("floor"))
        scene.floor = static_cast<int>(floor->as_integer(0, kSceneHeight));
    return scene;
}

bool Scene::shows_whole(const lang::Program& program, const lang::Variable& variable) const {
    std::set<Word> shown;
    for (const Prop& prop : props) {
        if (!prop.shows || prop.shows->name != variable.name) continue;
        const auto copies =
            prop.kind != Prop::Kind::Thread
                ? static_cast<Word>(prop.copies)
                : std::ranges::count_if(program.threads, [&](const lang::Thread& each) {
                      return names_thread(prop.thread, each.name);
                  });
        for (Word copy = 0; copy < copies; ++copy) {
            const std::optional<Word> index =
                prop.shows->operands.empty() ? 0 : fixed_value(prop.shows->operands[0], copy);
            if (index && *index >= 0 && std::cmp_less(*index, variable.length()))
                shown.insert(*index);
        }
    }
    return !shown.empty() && shown.size() == variable.length();
}

Role role_of(const Scene* scene, std::string_view thread) {
    Role role;
    if (scene != nullptr) {
        // "*" sorts before an array's name, and that before a thread's own, which has the last
        // word.
        for (const auto& [pattern, icon] : scene->faces) {
            if (names_thread(pattern, thread)) role.icon = icon;
        }
        for (const auto& [pattern, character] : scene->cast) {
            if (names_thread(pattern, thread)) role.character = character;
        }
    }
    if (role.character == nullptr) role.character = character_called(family_name(thread));
    return role;
}

}  // namespace interleave::level
