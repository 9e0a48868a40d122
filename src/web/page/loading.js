// Fetches the compiled game. It is kept compressed, as many hosts would not compress it.

import {through} from './bytes.js';

/**
 * @param {number} bytes Its compressed size.
 * @param {HTMLProgressElement} bar
 * @returns {Promise<WebAssembly.Module>}
 */
export async function download(bytes, bar) {
    const [program] = await Promise.all([fetchProgram(bytes, bar), loadScript()]);
    return WebAssembly.compile(program);
}

/**
 * @param {number} bytes
 * @param {HTMLProgressElement} bar
 */
async function fetchProgram(bytes, bar) {
    const response = await fetch(new URL('interleave-game.wasm.gz', import.meta.url));
    if (!response.ok || !response.body) throw new Error(`the host answered ${response.status}`);
    let received = 0;
    const counter = new TransformStream({
        transform(chunk, output) {
            received += chunk.length;
            bar.value = received / bytes;
            output.enqueue(chunk);
        },
    });
    const body = new Uint8Array(await new Response(response.body.pipeThrough(counter)).arrayBuffer());
    // Some hosts have the browser unpack it.
    return body[0] === 0x1f ? through(body, new DecompressionStream('gzip')) : body;
}

function loadScript() {
    return new Promise((resolve, reject) => {
        const script = document.createElement('script');
        script.src = new URL('interleave-game.js', import.meta.url).href;
        script.onload = resolve;
        script.onerror = () => reject(new Error('a script is missing'));
        document.head.append(script);
    });
}
