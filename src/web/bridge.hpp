#pragma once

/// The calls between the game and the page's script; bridge.js has the other side.
extern "C" {

// Each of these waits while the page's thread does it.
/// The answer is from malloc.
char* page_call(const char* request);
/// Sizes the canvas, makes its context current, and calls interleave_run.
void page_draw(void* work, int width, int height);

/// Asks for an interleave_tick. From any thread, and it does not wait.
void page_wake();

// These are called on the page's thread.
void interleave_start(const char* options);
/// See ui::PageInbox::receive.
int interleave_send(const char* message);
/// Asks for a frame.
void interleave_tick();
void interleave_run(void* work);
}
