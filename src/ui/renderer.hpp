#pragma once

#include <cstdint>

#include "ui/kit/fonts/fonts.hpp"

namespace interleave::ui {

/// Draws ImGui's lists with OpenGL 3.3 or WebGL 2. Its context must be current in every call.
class Renderer {
public:
    /// Throws std::runtime_error.
    explicit Renderer(Fonts& fonts);
    ~Renderer();
    Renderer(const Renderer&) = delete;
    Renderer& operator=(const Renderer&) = delete;

    /// For App::frame's `atlas_changed`.
    void take_atlas();
    /// The last frame, on a surface of this many pixels.
    void draw(int width, int height);

private:
    void upload(GlyphSheet& sheet);

    Fonts& fonts_;
    bool has_atlas_ = false;
    int sheet_side_ = 0;
};

}  // namespace interleave::ui
