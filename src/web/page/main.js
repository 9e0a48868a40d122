// Puts the parts of the page together.

import {Address} from './address.js';
import {acceptDrops} from './files.js';
import {Game} from './game.js';
import {isolate} from './isolation.js';
import {Keyboard} from './keyboard.js';
import {download} from './loading.js';
import {followPointer} from './pointer.js';
import {followScreen} from './screen.js';
import {Services} from './services.js';

/** @param {Stop} stop */
export async function start(stop) {
    const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById('screen'));
    const context = canvas.getContext('webgl2', {alpha: false, antialias: false, depth: false});
    if (!context) {
        return stop(
            'The game needs WebGL 2, which this browser does not offer.',
            "Turn on graphics acceleration in the browser's settings and restart it, or use another browser or the desktop game.",
        );
    }
    const whyNoThreads = await isolate();
    const program = await download(
        Number(canvas.dataset.bytes),
        /** @type {HTMLProgressElement} */ (document.getElementById('progress')),
    );

    const game = new Game(context, (reason) =>
        stop('The game has stopped.', `Reload the page to go on. What was saved is safe. (${reason})`),
    );
    const keyboard = new Keyboard(game, /** @type {HTMLTextAreaElement} */ (document.getElementById('keyboard')));
    const address = new Address(game);
    await game.start(program, whyNoThreads, new Services(game, keyboard, address));
    await address.follow();
    followScreen(game, canvas);
    followPointer(game, canvas, keyboard);
    keyboard.listen();
    acceptDrops(game);
    addEventListener('storage', () => game.send({type: 'stored'}));
    addEventListener('beforeunload', (event) => {
        if (game.status?.unsaved) event.preventDefault();
    });
    game.onStatus((status) => {
        document.title = status.title ? `${status.title} \u00B7 Interleave` : 'Interleave';
        /** @type {HTMLElement} */ (document.getElementById('cover')).hidden = !game.hasFailed;
        if ('interleaveReport' in window) window.interleaveReport = status.report;
    });
    game.run();
}
