// The canvas's size, its graphics context, and the full screen.

/**
 * @param {import('./game.js').Game} game
 * @param {HTMLCanvasElement} canvas
 */
export function followScreen(game, canvas) {
    /** @param {ResizeObserverSize} [exact] */
    const sendSize = (exact) => {
        const box = canvas.getBoundingClientRect();
        /**
         * Rounding can be a pixel out, which would blur everything.
         * @param {number} size
         * @param {number} [told]
         */
        const pixels = (size, told = NaN) =>
            Math.abs(told - size * devicePixelRatio) < 2 ? told : Math.round(size * devicePixelRatio);
        game.send({
            type: 'size',
            x: pixels(box.width, exact?.inlineSize),
            y: pixels(box.height, exact?.blockSize),
            percent: Math.round(devicePixelRatio * 100),
        });
    };
    const observer = new ResizeObserver(([entry]) => sendSize(entry.devicePixelContentBoxSize?.[0]));
    const observe = () => {
        sendSize();
        observer.disconnect();
        observer.observe(
            canvas,
            'devicePixelContentBoxSize' in ResizeObserverEntry.prototype ? {box: 'device-pixel-content-box'} : {},
        );
        // As when the window moves to another monitor.
        matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', observe, {once: true});
    };
    observe();

    canvas.addEventListener('webglcontextlost', (event) => event.preventDefault());
    canvas.addEventListener('webglcontextrestored', () => game.send({type: 'context'}));

    let wasPresenting = false;
    game.onStatus(({presenting}) => {
        if (presenting !== wasPresenting && presenting !== Boolean(document.fullscreenElement)) toggleFullScreen();
        wasPresenting = presenting;
    });
}

/** A browser allows it only just after a click or a key; else the projector fills the window. */
export function toggleFullScreen() {
    const change = document.fullscreenElement
        ? document.exitFullscreen()
        : document.documentElement.requestFullscreen?.();
    change?.catch(() => {});
}
