// A static host as plain as can be, and the browsers.

import {execFileSync, spawn} from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import {chromium, firefox} from 'playwright-core';

export const ROOT = path.resolve(import.meta.dirname, '../../..');
export const DESKTOP = process.env.INTERLEAVE ?? path.join(ROOT, 'build/interleave');
export const WASM = path.join(ROOT, 'build-web/wasm');

export function scratchFolder() {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'interleave-web-'));
    process.on('exit', () => fs.rmSync(folder, {recursive: true, force: true}));
    return folder;
}

export function writeFiles(folder, files) {
    for (const [name, content] of Object.entries(files)) {
        fs.mkdirSync(path.dirname(path.join(folder, name)), {recursive: true});
        fs.writeFileSync(
            path.join(folder, name),
            typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
        );
    }
    return folder;
}

export function makeSite(folder, ...options) {
    execFileSync(path.join(ROOT, 'scripts/make_site.py'), [WASM, folder, ...options]);
    return folder;
}

/** Python's own server, which sets no special headers and compresses nothing. */
export async function serve(folder) {
    const server = spawn('python3', ['-u', '-m', 'http.server', '--bind', '127.0.0.1', '--directory', folder, '0'], {
        stdio: ['ignore', 'pipe', 'ignore'],
    });
    process.on('exit', () => server.kill());
    const port = await new Promise((resolve) =>
        server.stdout.on('data', (text) => {
            const found = /port (\d+)/.exec(text);
            if (found) resolve(found[1]);
        }),
    );
    return {port, url: `http://localhost:${port}/`, close: () => server.kill()};
}

const onPath = (name) => execFileSync('sh', ['-c', 'command -v "$1"', 'sh', name], {encoding: 'utf8'}).trim();

export const CHROMIUM = {
    get executablePath() {
        return process.env.INTERLEAVE_CHROMIUM ?? onPath('chromium');
    },
    // Playwright would turn off a cache that users have, and that has hung a reload.
    ignoreDefaultArgs: ['--disable-back-forward-cache'],
    // The last lets a test reach this computer by a name that counts as insecure, and no other.
    args: [
        '--enable-unsafe-swiftshader',
        '--disable-quic',
        '--no-proxy-server',
        '--host-resolver-rules=MAP plain.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost',
    ],
};

export function launchChromium(...args) {
    return chromium.launch({...CHROMIUM, args: [...CHROMIUM.args, ...args]});
}

export const FIREFOX_DOWNLOADS = scratchFolder();

/** The system's own, by WebDriver BiDi. It has WebGL only with a display. */
export function launchFirefox() {
    return firefox.launch({
        channel: 'moz-firefox',
        executablePath: process.env.INTERLEAVE_FIREFOX ?? onPath('firefox-esr'),
        headless: false,
        downloadsPath: FIREFOX_DOWNLOADS,
    });
}
