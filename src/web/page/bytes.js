/**
 * @param {BlobPart} bytes
 * @param {CompressionStream | DecompressionStream} stream
 */
export async function through(bytes, stream, most = Infinity) {
    let size = 0;
    const limit = new TransformStream({
        transform(chunk, output) {
            size += chunk.length;
            if (size > most) throw new RangeError('too large');
            output.enqueue(chunk);
        },
    });
    return new Uint8Array(
        await new Response(new Blob([bytes]).stream().pipeThrough(stream).pipeThrough(limit)).arrayBuffer(),
    );
}

/**
 * Base 64, with the two signs that an address would mangle replaced.
 * @param {Uint8Array} bytes
 */
export function toAddressText(bytes) {
    const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
    return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** @param {string} text */
export function fromAddressText(text) {
    return Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (letter) => letter.charCodeAt(0));
}
