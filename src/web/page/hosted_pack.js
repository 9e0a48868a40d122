// Fetches a pack from the page's own host. A host lists no folders, so this follows whatever looks
// like a file's name, starting from pack.json. What is really missing is for the game to say.

import {MOST_BYTES, MOST_FILES, USEFUL_NAME} from './files.js';

const AT_ONCE = 12;

/**
 * @param {string} place A folder, or one level or program, as the link names it.
 * @returns {Promise<Files>}
 */
export async function fetchPack(place) {
    const isFile = USEFUL_NAME.test(place);
    const first = new URL(isFile ? place : place.replace(/\/?$/, '/pack.json'), location.href);
    if (first.origin !== location.origin) throw new Error('a pack must be on the same host as the game');
    const isPack = first.pathname.endsWith('/pack.json');
    const folder = new URL('.', first);
    // A pack with no id takes its folder's name, and progress is filed by that.
    const title = decodeURIComponent(folder.pathname.split('/').at(-2) ?? '').replace(/^\.*$|\//g, '_');
    const nameOf = (/** @type {URL} */ url) => decodeURIComponent(url.pathname.slice(folder.pathname.length));

    /** @type {Files} */
    const files = new Map();
    const seen = new Set([first.href]);
    const waiting = [first];
    let size = 0;
    while (waiting.length > 0) {
        await Promise.all(
            waiting.splice(0, AT_ONCE).map(async (url) => {
                const bytes = await fetchFile(url);
                if (!bytes) return;
                size += bytes.length;
                if (seen.size > 4 * MOST_FILES || size > MOST_BYTES) throw new Error('it is too large');
                files.set(isPack ? `${title}/${nameOf(url)}` : nameOf(url), bytes);
                for (const name of namesIn(bytes)) {
                    const other = new URL(
                        name
                            .split(/[\\/]+/)
                            .map(encodeURIComponent)
                            .join('/'),
                        url,
                    );
                    if (!other.href.startsWith(folder.href) || seen.has(other.href)) continue;
                    seen.add(other.href);
                    waiting.push(other);
                }
            }),
        );
    }
    if (files.size === 0) throw new Error(`the host has no ${decodeURIComponent(first.pathname)}`);
    return files;
}

/** @param {URL} url */
async function fetchFile(url) {
    // An instructor's correction must reach the class.
    const response = await fetch(url, {cache: 'no-cache'});
    if (response.status >= 500) throw new Error(`the host answered ${response.status}; try again`);
    // Some hosts answer every unknown name with a page.
    const isThere = response.ok && !response.headers.get('content-type')?.startsWith('text/html');
    return isThere ? new Uint8Array(await response.arrayBuffer()) : undefined;
}

/**
 * In any quotes that a level or C may use.
 * @param {Uint8Array} bytes
 */
function namesIn(bytes) {
    const encoding = {0xff: 'utf-16le', 0xfe: 'utf-16be'}[bytes[0]] ?? 'utf-8';
    const text = new TextDecoder(encoding)
        .decode(bytes)
        .replace(/\\u([0-9a-f]{4})/gi, (_, digits) => String.fromCharCode(parseInt(digits, 16)));
    const quoted = Array.from(
        text.matchAll(/["\u201C]([^"\u201C\u201D\n]{1,250}?)\\?(?=["\u201D])/g),
        (match) => match[1],
    );
    return quoted.filter((name) => USEFUL_NAME.test(name) && !/^[\\/]|\p{Surrogate}/u.test(name));
}
