// The script's side of bridge.hpp, as an Emscripten library. Module.page is set in page/game.js.
addToLibrary({
    page_call__proxy: 'sync',
    page_call__sig: 'pp',
    page_call__deps: ['$stringToNewUTF8', '$UTF8ToString'],
    page_call: (request) => stringToNewUTF8(Module['page'].answer(UTF8ToString(request))),

    page_draw__proxy: 'sync',
    page_draw__sig: 'vpii',
    page_draw__deps: ['$GL'],
    page_draw: (work, width, height) => {
        const context = Module['page'].context;
        if (!GL.currentContext)
            GL.makeContextCurrent(GL.registerContext(context, {majorVersion: 2, enableExtensionsByDefault: false}));
        const canvas = context.canvas;
        if (width > 0 && (canvas.width !== width || canvas.height !== height)) Object.assign(canvas, {width, height});
        _interleave_run(work);
    },

    page_wake__proxy: 'async',
    page_wake__sig: 'v',
    page_wake: () => Module['page'].wake(),

    page_paint_glyph__proxy: 'sync',
    page_paint_glyph__sig: 'iiiipp',
    page_paint_glyph: (character, pixels, side, measures, coverage) => {
        const glyph = Module['page'].paintGlyph(character, pixels, side);
        if (!glyph) return 0;
        HEAP32.set(glyph.measures, measures >> 2);
        HEAPU8.set(glyph.coverage, coverage);
        return 1;
    },

    // Emscripten's own asks only whether the browser has shared memory, not whether workers may.
    emscripten_has_threading_support: () => globalThis.crossOriginIsolated,
});
