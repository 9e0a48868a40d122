#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "game/words/cell_view.hpp"

/// Memory as boxes and arrows, with no sizes or places yet. All text is plain.
namespace interleave::game {

/// A thread whose next op works on a value.
struct Intent {
    enum class Kind : std::uint8_t { Read, Write, Use };

    ThreadId thread{};
    Kind kind = Kind::Read;
};

/// Where an arrow ends: at a row of a box, or else at the box as a whole.
struct ArrowEnd {
    std::size_t box = 0;
    std::optional<std::size_t> row;
};

/// A number, a pointer, a string or an object.
struct BoxValue {
    /// "purses[1].coins"
    std::string name;
    std::string text;
    /// An object's owners and waiters.
    std::vector<ThreadRow> threads{};
    /// As CellView::is_implied.
    bool is_implied = false;
    /// If it is a pointer; zero is NULL.
    std::optional<Word> pointer{};
    /// The type that it points to, if the code says.
    const lang::DataType* pointee = nullptr;
    std::optional<ArrowEnd> arrow{};
    /// What it was, if the last action changed it.
    std::optional<std::string> was{};
    std::vector<Intent> intents{};
    bool is_raced = false;
    std::optional<vm::Address> address{};
};

struct BoxRow {
    /// A heading names the columns of a table; a gap stands for rows that are left out.
    enum class Kind : std::uint8_t { Values, Heading, Gap };

    std::string label;
    std::vector<BoxValue> values{};
    /// The bytes of its block that it shows.
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    Kind kind = Kind::Values;
    /// The box is an array, and the row is labelled by an index.
    bool is_element = false;
};

struct Box {
    /// A handle is a thread's own pointers to one place.
    enum class Kind : std::uint8_t { Global, Local, Heap, Handle };
    struct Death {
        ThreadId thread{};
        /// "freed by drop[0] on line 16"
        std::string text;
    };

    Kind kind = Kind::Global;
    std::string title;
    std::string type{};
    /// The thread that it belongs to, or that allocated it.
    std::optional<ThreadId> owner{};
    std::vector<BoxRow> rows{};
    /// Where it is declared or allocated.
    lang::Span origin{};
    /// Its rows then show what it last held.
    std::optional<Death> death{};
    /// The last action made it, or ended it.
    bool is_news = false;
    /// It is on the heap, and nothing points to it.
    bool is_leaked = false;
    /// The run failed at it.
    bool is_at_fault = false;

    /// One value with no name of its own, which can stand beside the title.
    [[nodiscard]] bool is_slim() const {
        return rows.size() == 1 && rows.front().label.empty() && rows.front().values.size() == 1;
    }
};

struct MemoryPicture {
    std::vector<Box> boxes;
    /// Heap blocks that are not drawn.
    std::size_t left_out = 0;
    /// What two threads are racing for.
    std::optional<vm::Address> race{};
};

}  // namespace interleave::game
