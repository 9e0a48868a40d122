#pragma once

#include "ui/panels/stage.hpp"

/// The stage for a program that plays as C: threads that come and go, boxes and arrows, a console.
namespace interleave::ui {

void draw_dynamic_stage(Ui& ui, Rect area, const Stage& stage);

// Its parts, each in a file of its own.
void draw_live_column(Ui& ui, Rect box, const Stage& stage, ThreadId thread);
[[nodiscard]] float boxes_height(Ui& ui, float width, const Stage& stage);
void draw_boxes(Ui& ui, Rect box, const Stage& stage);
void draw_console(Ui& ui, Rect box, const Stage& stage);

}  // namespace interleave::ui
