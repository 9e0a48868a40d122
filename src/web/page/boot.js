// A classic script, so that it runs and explains even where the modules cannot.
(function () {
    'use strict';

    /** @type {Stop} */
    function stop(headline, advice) {
        const element = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
        const cover = element('cover');
        // The first cause is the real one.
        if (cover.className === 'stopped') return;
        cover.className = 'stopped';
        cover.hidden = false;
        element('headline').textContent = headline;
        element('advice').textContent = advice;
    }

    if (location.protocol === 'file:') {
        stop(
            'A browser will not run the game from a file.',
            'Put this folder on a web host, or run "python3 -m http.server" in it and open http://localhost:8000.',
        );
    } else if (typeof WebAssembly !== 'object') {
        stop(
            'This browser has WebAssembly turned off.',
            'Exempt this site from Lockdown Mode or enhanced security, or use another browser or the desktop game.',
        );
    } else if (!('Tag' in WebAssembly) || typeof DecompressionStream !== 'function') {
        stop('This browser is too old for the game.', 'Update it, or use another browser or the desktop game.');
    } else {
        import('./main.js')
            .then((main) => main.start(stop))
            .catch((error) => {
                stop(
                    'The game could not be loaded.',
                    'Check your connection, and reload the page. (' + error.message + ')',
                );
            });
    }
})();
