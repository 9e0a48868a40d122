// The compiled game: starting it, sending it messages, and giving it frames when it wants them.

import {paintGlyph} from './glyphs.js';

/** The game's own, the prover's, and a few for real threads. More are started as needed. */
const WORKERS = 4;
const PAGES_PER_MIB = 16;
const HIDDEN_FRAME_MS = 50;

export class Game {
    /** @type {Status | undefined} */
    status;
    hasFailed = false;

    /** @type {GameModule | undefined} */
    #module;
    #context;
    #onFailure;
    /** @type {((status: Status) => void)[]} */
    #listeners = [];
    #isRunning = false;
    #wantsFrame = false;
    #alarm = 0;
    #folders = 0;

    /**
     * @param {WebGL2RenderingContext} context
     * @param {(reason: string) => void} onFailure
     */
    constructor(context, onFailure) {
        this.#context = context;
        this.#onFailure = onFailure;
    }

    /**
     * @param {WebAssembly.Module} program
     * @param {string} whyNoThreads
     * @param {import('./services.js').Services} services
     */
    async start(program, whyNoThreads, services) {
        // Emscripten throws on the page what a worker dies of.
        addEventListener('error', (event) => {
            if (event.error instanceof ErrorEvent || event.error instanceof WebAssembly.RuntimeError)
                this.fail(event.error.message);
        });
        const page = {
            context: this.#context,
            paintGlyph,
            wake: () => this.wake(),
            answer: (/** @type {string} */ request) => JSON.stringify(services.answer(JSON.parse(request)), wellFormed),
        };
        const wasmMemory = reserveMemory();
        // A page that is not isolated has shared memory all the same, but not the name of its class.
        Object.assign(globalThis, {SharedArrayBuffer: wasmMemory.buffer.constructor});
        const module = await new Promise((resolve, reject) => {
            /**
             * @param {WebAssembly.Imports} imports
             * @param {Function} done
             */
            const instantiateWasm = (imports, done) => {
                WebAssembly.instantiate(program, imports)
                    .then((instance) => done(instance, program))
                    .catch(reject);
                return {};
            };
            createGame({page, instantiateWasm, wasmMemory, workers: whyNoThreads ? 0 : WORKERS}).then(resolve, reject);
        });
        this.#module = module;
        const options = {
            whyNoThreads,
            hasCommandKey: /Mac|iP/.test(navigator.platform),
            reports: 'interleaveReport' in window,
        };
        this.#call((address) => module._interleave_start(address), options);
    }

    /** Until this, messages wait. */
    run() {
        this.#isRunning = true;
        // A hidden tab gets no frames, and may be closed with keys that have yet to be saved.
        document.addEventListener('visibilitychange', () => this.#tick());
        this.wake();
    }

    /**
     * @param {Message} message
     * @returns {boolean} False for a key that the game leaves to the browser.
     */
    send(message) {
        const isTaken = this.#call((address) => this.#module?._interleave_send(address), message) === 1;
        this.wake();
        return isTaken;
    }

    /** @param {string} text */
    tell(text, problem = true) {
        this.send({type: 'notice', text, problem});
    }

    /**
     * Copies files to where the game can read them.
     * @param {Files} files
     * @returns {string} Their new folder.
     */
    copyIn(files) {
        const folder = `/opened/${++this.#folders}/files`;
        this.#module?.FS.mkdirTree(folder);
        for (const [name, bytes] of files) {
            const path = `${folder}/${name}`;
            this.#module?.FS.mkdirTree(path.slice(0, path.lastIndexOf('/')));
            this.#module?.FS.writeFile(path, bytes);
        }
        return folder;
    }

    wake() {
        if (!this.#isRunning || this.#wantsFrame) return;
        this.#wantsFrame = true;
        document.hidden ? setTimeout(() => this.#tick(), HIDDEN_FRAME_MS) : requestAnimationFrame(() => this.#tick());
    }

    /** @param {(status: Status) => void} listener */
    onStatus(listener) {
        this.#listeners.push(listener);
    }

    /** @param {Status} status */
    showStatus(status) {
        this.status = status;
        clearTimeout(this.#alarm);
        if (status.wakeIn === 0) this.wake();
        if (status.wakeIn) this.#alarm = setTimeout(() => this.wake(), status.wakeIn * 1000);
        for (const listener of this.#listeners) listener(status);
    }

    /** @param {string} reason */
    fail(reason) {
        this.hasFailed = true;
        this.#onFailure(reason);
    }

    #tick() {
        this.#wantsFrame = false;
        if (this.hasFailed || this.#context.isContextLost()) return;
        try {
            this.#module?._interleave_tick();
        } catch (error) {
            this.fail(String(error));
        }
    }

    /**
     * @template T
     * @param {(address: number) => T} use
     * @param {object} value
     */
    #call(use, value) {
        if (!this.#module || this.hasFailed) return undefined;
        const address = this.#module.stringToNewUTF8(JSON.stringify(value, wellFormed));
        try {
            return use(address);
        } finally {
            this.#module._free(address);
        }
    }
}

/**
 * Half of a surrogate pair, or a zero, is not text.
 * @param {string} _key
 * @param {unknown} value
 */
function wellFormed(_key, value) {
    return typeof value === 'string' ? value.replace(/\p{Surrogate}|\0/gu, '\uFFFD') : value;
}

/** Shared memory is reserved whole, and a tablet may refuse much. */
function reserveMemory() {
    for (let mebibytes = 2048; ; mebibytes /= 2) {
        try {
            return new WebAssembly.Memory({
                initial: 32 * PAGES_PER_MIB,
                maximum: mebibytes * PAGES_PER_MIB,
                shared: true,
            });
        } catch (error) {
            if (mebibytes <= 256) throw error;
        }
    }
}
