// Paints the characters that the game's own fonts lack, with the browser's.

/** @type {CanvasRenderingContext2D | null} */
let context = null;

/**
 * See page_paint_glyph in ui/kit/fonts/system_fonts.cpp.
 * @param {number} character
 * @param {number} pixels
 * @param {number} side
 */
export function paintGlyph(character, pixels, side) {
    context ??= document.createElement('canvas').getContext('2d', {willReadFrequently: true});
    if (!context || character > 0x10ffff) return undefined;
    context.canvas.width = context.canvas.height = side;
    context.font = `${pixels}px sans-serif`;
    const text = String.fromCodePoint(character);
    const size = context.measureText(text);
    const left = Math.ceil(size.actualBoundingBoxLeft) + 1;
    const top = Math.ceil(size.actualBoundingBoxAscent) + 1;
    const fit = (/** @type {number} */ length) => Math.max(1, Math.min(side, Math.ceil(length) + 1));
    const width = fit(left + size.actualBoundingBoxRight);
    const height = fit(top + size.actualBoundingBoxDescent);
    context.fillText(text, left, top);
    const coverage = context.getImageData(0, 0, width, height).data.filter((_, index) => index % 4 === 3);
    return {measures: [width, height, -left, -top, Math.round(size.width)], coverage};
}
