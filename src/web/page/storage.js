// The player's files, in local storage. Even naming that throws where it is refused.

const PREFIX = 'interleave/';

/** @param {string} name */
export function read(name) {
    try {
        return localStorage.getItem(PREFIX + name) ?? undefined;
    } catch {
        return undefined;
    }
}

/** @param {string} folder */
export function list(folder) {
    try {
        return Object.keys(localStorage)
            .filter((key) => key.startsWith(`${PREFIX}${folder}/`))
            .map((key) => key.slice(PREFIX.length));
    } catch {
        return [];
    }
}

/**
 * @param {string} name
 * @param {string} text
 * @returns {'full' | 'refused' | undefined}
 */
export function write(name, text) {
    try {
        localStorage.setItem(PREFIX + name, text);
        return undefined;
    } catch (error) {
        return error instanceof DOMException && error.name === 'QuotaExceededError' ? 'full' : 'refused';
    }
}

/**
 * Of a file that has been read.
 * @param {string} name
 */
export function remove(name) {
    localStorage.removeItem(PREFIX + name);
}
