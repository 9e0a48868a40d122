// The address says what is open, and opens what it says. All of it follows the "#", which no host
// is sent; the same after a "?" is understood too.

import {fromAddressText, through, toAddressText} from './bytes.js';
import {MOST_FILE_BYTES} from './files.js';
import {fetchPack} from './hosted_pack.js';

/** The parts that say which files to open; the others say where to go in them. */
const SOURCE_PARTS = ['pack', 'program', 'code', 'c'];
/** Some chat and mail programs cut a longer one. */
const SAFE_LINK_LENGTH = 2000;

export class Address {
    #game;
    #defaultPack = document.querySelector('meta[name="interleave-pack"]')?.getAttribute('content') ?? '';
    /**
     * For each folder of files that came by a link, the part of the link that gave it.
     * @type {Map<string, string>}
     */
    #sources = new Map();
    /**
     * Of what is showing; undefined if that came from this computer.
     * @type {string | undefined}
     */
    #fragment;
    #hasShown = false;
    #journeys = 0;

    /** @param {import('./game.js').Game} game */
    constructor(game) {
        this.#game = game;
    }

    async follow() {
        addEventListener('hashchange', () => this.#go(location.hash.slice(1)));
        this.#game.onStatus((status) => this.#show(status));
        const query = partsOf(location.search.slice(1));
        const usesQuery = [...SOURCE_PARTS, 'level', 'sandbox'].some((name) => query.has(name));
        await this.#go(location.hash.slice(1) || (usesQuery ? location.search.slice(1) : ''));
    }

    /**
     * @param {Record<string, string>} files None, for a link to what is open.
     * @param {import('./keyboard.js').Keyboard} keyboard
     */
    async copyLink(files, keyboard) {
        const fragment =
            Object.keys(files).length === 0
                ? this.#fragment
                : 'program=' + toAddressText(await through(JSON.stringify(files), new CompressionStream('deflate')));
        if (fragment === undefined)
            return this.#game.tell(
                'This came from your computer, so no link leads to it. To share it, put it on the same host as the game.',
            );
        const link = location.origin + location.pathname + (fragment ? `#${fragment}` : '');
        if (!(await keyboard.copy(link))) return void prompt('Copy this link:', link);
        const warning =
            link.length > SAFE_LINK_LENGTH
                ? ` It has ${link.length} characters, and some chat programs would cut it short.`
                : '';
        this.#game.tell('The link is on the clipboard.' + warning, false);
    }

    /** @param {string} fragment */
    async #go(fragment) {
        const journey = ++this.#journeys;
        const parts = partsOf(fragment);
        const source = SOURCE_PARTS.find((name) => parts.has(name));
        let folder = '';
        try {
            const files = await filesFor(source ?? 'pack', source ? decoded(parts.get(source)) : this.#defaultPack);
            if (journey !== this.#journeys) return;
            if (files) folder = this.#game.copyIn(files);
        } catch (error) {
            return this.#game.tell(
                `The link could not be opened: ${/** @type {Error} */ (error).message ?? 'its files cannot be used'}.`,
            );
        }
        if (folder) this.#sources.set(folder, source ? `${source}=${parts.get(source)}` : '');
        this.#game.send({
            type: 'go',
            folder,
            level: decoded(parts.get('level')),
            sandbox: parts.has('sandbox'),
            present: parts.has('present'),
        });
    }

    /** @param {Status} status */
    #show({path, level, sandbox, presenting}) {
        const campaign = this.#defaultPack ? 'pack=' : '';
        const source = path ? [...this.#sources].find(([folder]) => path.startsWith(folder))?.[1] : campaign;
        const place = [sandbox && 'sandbox', level && `level=${encodeURIComponent(level)}`, presenting && 'present'];
        const fragment = source === undefined ? undefined : [source, ...place].filter(Boolean).join('&');
        // Only on a change: a link that failed stays, to be mended or tried again.
        const isFirst = !this.#hasShown;
        this.#hasShown = true;
        if (fragment === this.#fragment) return;
        this.#fragment = fragment;
        if (!isFirst) history.replaceState(null, '', location.pathname + (fragment ? `#${fragment}` : ''));
    }
}

/**
 * Not URLSearchParams, which would turn the "+" of a program into a space.
 * @param {string} fragment
 */
function partsOf(fragment) {
    // Code comes last, and takes the rest, "&" and all.
    const parts = fragment.match(/(?:code|c)=.*|[^&]+/g) ?? [];
    return new Map(parts.map((part) => [part.split('=', 1)[0], part.replace(/^[^=]*=?/, '')]));
}

/** A "%" that begins no escape stands for itself. */
function decoded(text = '') {
    return text.replace(/(%[0-9a-f]{2})+/gi, (run) =>
        new TextDecoder().decode(Uint8Array.from(run.slice(1).split('%'), (digits) => parseInt(digits, 16))),
    );
}

/**
 * @param {string} source
 * @param {string} value
 * @returns {Promise<Files | undefined>}
 */
async function filesFor(source, value) {
    if (source === 'pack') return value ? fetchPack(value) : undefined;
    const texts =
        source === 'program' ? await unpacked(value) : [[source === 'c' ? 'program.c' : 'program.ilv', value]];
    return new Map(texts.map(([name, text]) => [name, new TextEncoder().encode(text)]));
}

/**
 * @param {string} value
 * @returns {Promise<[string, string][]>}
 */
async function unpacked(value) {
    try {
        const bytes = await through(fromAddressText(value), new DecompressionStream('deflate'), MOST_FILE_BYTES);
        const texts = Object.entries(JSON.parse(new TextDecoder().decode(bytes)));
        if (texts.every(([name, text]) => typeof text === 'string' && !name.split('/').includes('..'))) return texts;
    } catch {
        // However it failed, the advice is the same.
    }
    throw new Error('it is damaged or cut short; ask for it again');
}
