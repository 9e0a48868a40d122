// Runs the commands, compiled to WebAssembly, in a browser.

import {spawnSync} from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import {DESKTOP, ROOT, scratchFolder, serve, WASM} from './host.js';

export function runOnDesktop(args, options = {}) {
    const start = performance.now();
    const {status, stdout, stderr} = spawnSync(DESKTOP, args, {encoding: 'utf8', maxBuffer: 2 ** 28, ...options});
    return {status, stdout, stderr, seconds: (performance.now() - start) / 1000};
}

export async function openCommands(browser) {
    const folder = scratchFolder();
    for (const file of [
        path.join(WASM, 'interleave.js'),
        path.join(WASM, 'interleave.wasm'),
        path.join(ROOT, 'src/web/node_modules/coi-serviceworker/coi-serviceworker.js'),
    ])
        fs.copyFileSync(file, path.join(folder, path.basename(file)));
    fs.writeFileSync(
        path.join(folder, 'index.html'),
        '<script src="coi-serviceworker.js"></script><script src="interleave.js"></script>',
    );
    const host = await serve(folder);
    const page = await browser.newPage();
    async function load() {
        await page.goto(host.url, {waitUntil: 'commit'});
        const isReady = () => page.evaluate(() => crossOriginIsolated && 'createCommand' in window).catch(() => false);
        for (let tries = 0; tries < 300 && !(await isReady()); ++tries) await page.waitForTimeout(100);
    }

    const runOnce = (args, files) =>
        page.evaluate(
            async ([args, files]) => {
                window.program ??= await WebAssembly.compileStreaming(fetch('interleave.wasm'));
                const said = {stdout: '', stderr: ''};
                let start;
                const status = await new Promise((onExit, onAbort) => {
                    onerror = onAbort;
                    createCommand({
                        arguments: args,
                        onExit,
                        onAbort,
                        print: (line) => (said.stdout += line + '\n'),
                        printErr: (line) => (said.stderr += line + '\n'),
                        instantiateWasm: (imports, done) =>
                            WebAssembly.instantiate(program, imports).then((instance) => done(instance, program)),
                        preRun: [({FS}) => Object.entries(files).forEach(([name, text]) => FS.writeFile(name, text))],
                        onRuntimeInitialized: () => (start = performance.now()),
                    });
                });
                return {status, ...said, seconds: (performance.now() - start) / 1000};
            },
            [args, files],
        );
    let runs = 0;
    async function run(args, files = {}) {
        // Each run reserves 2 GiB of addresses, until the page is left.
        if (runs++ % 25 === 0) await load();
        return runOnce(args, files);
    }
    return {run, close: host.close};
}
