// Workers may share memory only in a page that is "cross-origin isolated", which takes two headers.
// Where the host sends none, a service worker adds them, and the page loads once more.

const PATIENCE_MS = 10_000;
const LOST = '**This page cannot have threads**, so real threads are off, and the game pauses while the prover works. ';

/** @returns {Promise<string>} Why there can be no threads and what to do, in Markdown; or "". */
export async function isolate() {
    // Kept with the entry in the history, since storage may be refused.
    const hasReloaded = history.state?.hasReloaded === true;
    history.replaceState(null, '');
    if (crossOriginIsolated) return '';
    if (!isSecureContext)
        return (
            LOST +
            'Browsers allow threads only over a secure connection. Open the same address with `https://`, or use the desktop game.'
        );
    if (window.top !== window)
        return (
            LOST +
            'It is shown inside another page. Choose **Copy a link** in the menu, and open that in a tab of its own.'
        );
    if (!hasReloaded && (await startServiceWorker())) {
        history.replaceState({hasReloaded: true}, '');
        location.reload();
        await new Promise(() => {});
    }
    return (
        LOST +
        'Threads need a service worker, which this browser refused. Leave private browsing, or allow this site to keep data, and reload. Or use the desktop game.'
    );
}

async function startServiceWorker() {
    const started = async () => {
        const registration = await navigator.serviceWorker.register('coi-serviceworker.js');
        const worker = registration.installing ?? registration.waiting ?? registration.active;
        while (worker && worker.state !== 'activated' && worker.state !== 'redundant')
            await new Promise((changed) => worker.addEventListener('statechange', changed, {once: true}));
        return worker?.state === 'activated';
    };
    const tooLate = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, false));
    return Promise.race([started().catch(() => false), tooLate]);
}
