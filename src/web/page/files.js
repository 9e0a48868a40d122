// Files that the player chooses or drops, and downloads.

/** Of a folder, only these are read: it may hold anything else. */
export const USEFUL_NAME = /\.(json|ilv|c|h|inc|def|txt)$/i;
export const MOST_FILES = 5000;
/** The game refuses a larger file, so a byte more is enough. */
export const MOST_FILE_BYTES = 8 * 2 ** 20;
export const MOST_BYTES = 8 * MOST_FILE_BYTES;
const TOO_MUCH = 'there is too much here to be a pack; choose the folder with the levels';

/** @typedef {[name: string, file: File]} Named */

/**
 * @param {string} name
 * @param {string} text
 */
export function offerDownload(name, text) {
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([text], {type: 'application/octet-stream'}));
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 10 * 60_000);
}

/**
 * @param {import('./game.js').Game} game
 * @param {boolean} wantsFolder
 */
export function askForFiles(game, wantsFolder) {
    const input = document.createElement('input');
    Object.assign(input, {type: 'file', multiple: true, webkitdirectory: wantsFolder, id: 'chooser', hidden: true});
    input.onchange = () =>
        handOver(
            game,
            Array.from(input.files ?? [], (file) => [file.webkitRelativePath || file.name, file]),
        );
    // Some browsers lose the answer to one that is not in the page.
    document.getElementById('chooser')?.remove();
    document.body.append(input);
    input.click();
}

/** @param {import('./game.js').Game} game */
export function acceptDrops(game) {
    addEventListener('dragover', (event) => event.preventDefault());
    addEventListener('drop', (event) => {
        event.preventDefault();
        // They can be had only during the event.
        const items = Array.from(
            event.dataTransfer?.items ?? [],
            (item) => item.webkitGetAsEntry() ?? item.getAsFile(),
        ).filter((item) => item !== null);
        if (items.length > 0) handOver(game, filesIn(items));
    });
}

/**
 * @param {(FileSystemEntry | File)[]} items
 * @returns {AsyncGenerator<Named>}
 */
async function* filesIn(items) {
    for (const item of items) {
        if (item instanceof File) {
            yield [item.name, item];
        } else if (item.isFile) {
            yield [
                item.fullPath.slice(1),
                await new Promise((done, failed) => /** @type {FileSystemFileEntry} */ (item).file(done, failed)),
            ];
        } else if (!item.name.startsWith('.')) {
            const reader = /** @type {FileSystemDirectoryEntry} */ (item).createReader();
            /** @returns {Promise<FileSystemEntry[]>} */
            const more = () => new Promise((done, failed) => reader.readEntries(done, failed));
            for (let batch = await more(); batch.length > 0; batch = await more()) yield* filesIn(batch);
        }
    }
}

/**
 * @param {import('./game.js').Game} game
 * @param {Named[] | AsyncGenerator<Named>} chosen
 */
async function handOver(game, chosen) {
    /** @type {Files} */
    const files = new Map();
    let seen = 0;
    let bytes = 0;
    try {
        for await (const [name, file] of chosen) {
            if (++seen > 20 * MOST_FILES) throw new Error(TOO_MUCH);
            if (name.includes('/') && (!USEFUL_NAME.test(name) || name.includes('/.'))) continue;
            const start = file.slice(0, MOST_FILE_BYTES + 1);
            bytes += start.size;
            if (files.size > MOST_FILES || bytes > MOST_BYTES) throw new Error(TOO_MUCH);
            files.set(name, new Uint8Array(await start.arrayBuffer()));
        }
        game.send({type: 'files', folder: game.copyIn(files)});
    } catch (error) {
        game.tell(`That could not be opened: ${/** @type {Error} */ (error).message}`);
    }
}
