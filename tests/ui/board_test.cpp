// Where things are on the board, from level to level.

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <functional>

#include "support/screen.hpp"

namespace interleave::ui {
namespace {

class Board : public Screen {
protected:
    /// Opens each core level that starts on the board.
    void on_the_core_path(const std::function<void()>& look) {
        for (const level::PackEntry* entry : level::campaign().entries()) {
            if (entry->is_side_room) continue;
            SCOPED_TRACE(entry->level->id);
            show(entry->level->id);
            if (!app.shell().attempt()->editing()) look();
        }
    }
};

TEST_F(Board, TheSceneIsTheLargestThingOnTheCorePath) {
    for (const Point size : {Point{1366, 768}, Point{1920, 1080}}) {
        display.size = size;
        on_the_core_path([&] {
            const Rect scene = place_of("scene");
            for (const auto& [name, anchor] : app.ui().anchors)
                EXPECT_LE(anchor.box.w * anchor.box.h, scene.w * scene.h)
                    << name << " at " << size.x;
        });
    }
}

TEST_F(Board, StepAndUndoKeepTheirPlacesInEitherLanguage) {
    show("first-steps");
    const Rect step = place_of("step.0");
    const Rect undo = place_of("undo");
    on_the_core_path([&] {
        EXPECT_EQ(place_of("step.0").min(), step.min());
        EXPECT_EQ(place_of("step.0").h, step.h);
        EXPECT_EQ(place_of("undo"), undo);
    });
}

TEST_F(Board, WhatWasOverwrittenCoversNoNeighbour) {
    const std::filesystem::path file = folder() / "tags.ilv";
    std::ofstream(file) << "int a[3]; thread A { a[1] = 1; } thread B { a[1] = 2; }";
    app.shell().open_path(file);
    wait(1);
    press('1');
    press('2');
    wait(1);
    const auto tag = app.ui().anchors.lower_bound("aftermath.");
    ASSERT_THAT(tag->first, testing::StartsWith("aftermath."));
    EXPECT_LT(tag->second.box.w, place_of("memory").w / 20);
}

}  // namespace
}  // namespace interleave::ui
