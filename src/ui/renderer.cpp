#include "ui/renderer.hpp"

#include <backends/imgui_impl_opengl3.h>
#ifdef __EMSCRIPTEN__
#include <GLES3/gl3.h>
#else
#include <glad/gl.h>
#endif

#include <stdexcept>
#include <utility>

#include "sync/os.hpp"
#include "ui/kit/imgui_versions.hpp"

namespace interleave::ui {

Renderer::Renderer(Fonts& fonts) : fonts_(fonts) {
    if (!ImGui_ImplOpenGL3_Init(sync::os::kIsInBrowser ? "#version 300 es" : "#version 330 core"))
        throw std::runtime_error("OpenGL could not be set up");
    GLint largest_texture = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &largest_texture);
    GLuint sheet_texture = 0;
    glGenTextures(1, &sheet_texture);
    fonts.start_afresh(largest_texture);
    fonts.sheet().texture = sheet_texture;
}

Renderer::~Renderer() {
    ImGui_ImplOpenGL3_Shutdown();
}

void Renderer::take_atlas() {
    if (std::exchange(has_atlas_, true)) imgui::upload_font_atlas();
    ImGui_ImplOpenGL3_NewFrame();
    imgui::forget_font_pixels();
}

void Renderer::draw(int width, int height) {
    upload(fonts_.sheet());
    glViewport(0, 0, width, height);
    glClear(GL_COLOR_BUFFER_BIT);
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

void Renderer::upload(GlyphSheet& sheet) {
    glBindTexture(GL_TEXTURE_2D, static_cast<GLuint>(sheet.texture));
    if (std::exchange(sheet_side_, sheet.side()) != sheet.side()) {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, sheet_side_, sheet_side_, 0, GL_RGBA,
                     GL_UNSIGNED_BYTE, nullptr);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    }
    for (const GlyphSheet::Patch& patch : sheet.take_patches())
        glTexSubImage2D(GL_TEXTURE_2D, 0, patch.x, patch.y, patch.width, patch.height, GL_RGBA,
                        GL_UNSIGNED_BYTE, patch.pixels.data());
}

}  // namespace interleave::ui
