// Workers may share memory only in a page that is "cross-origin isolated", which takes two headers.
// Where the host sends none, a service worker adds them, and the page loads once more.

const PATIENCE_MS = 10_000;
const SECOND_LOAD = '?isolated&';
const LOST = '**This page cannot have threads**, so real threads are off, and the game pauses while the prover works. ';

/** @returns {Promise<string>} Why there can be no threads and what to do, in Markdown; or "". */
export async function isolate() {
    const hasReloaded = location.search.startsWith(SECOND_LOAD);
    const query = location.search.slice(hasReloaded ? SECOND_LOAD.length : 1);
    if (hasReloaded) history.replaceState(null, '', location.pathname + (query && `?${query}`) + location.hash);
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
        // Not a reload: Chromium would keep this page in its cache, and show it again at the next.
        location.replace(location.pathname + SECOND_LOAD + query + location.hash);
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
