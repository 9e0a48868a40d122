// The mouse, and fingers. A tap clicks, a rest points, and a drag scrolls, or if sideways, drags.

const SLACK_PIXELS = 10;
const REST_MS = 450;
const PIXELS_PER_LINE = 20;

/**
 * @param {import('./game.js').Game} game
 * @param {HTMLCanvasElement} canvas
 * @param {import('./keyboard.js').Keyboard} keyboard
 */
export function followPointer(game, canvas, keyboard) {
    /**
     * @param {number} x
     * @param {number} y
     */
    const inPixels = (x, y) => ({
        x: Math.round((x * canvas.width) / canvas.clientWidth),
        y: Math.round((y * canvas.height) / canvas.clientHeight),
    });
    const moveTo = (/** @type {MouseEvent} */ event) =>
        game.send({type: 'move', ...inPixels(event.clientX, event.clientY)});

    /** @type {{first: PointerEvent, last: PointerEvent, doing: 'tap' | 'point' | 'scroll' | 'drag'} | undefined} */
    let finger;

    /** @param {PointerEvent} event */
    function touchDown(event) {
        if (!event.isPrimary) return;
        const mine = (finger = {first: event, last: event, doing: 'tap'});
        setTimeout(() => {
            if (finger !== mine || finger.doing !== 'tap') return;
            finger.doing = 'point';
            moveTo(event);
        }, REST_MS);
    }

    /** @param {PointerEvent} event */
    function touchMove(event) {
        if (finger?.first.pointerId !== event.pointerId) return;
        if (finger.doing === 'tap') {
            const across = Math.abs(event.clientX - finger.first.clientX);
            const down = Math.abs(event.clientY - finger.first.clientY);
            if (Math.hypot(across, down) < SLACK_PIXELS) return;
            finger.doing = across > down ? 'drag' : 'scroll';
            moveTo(finger.first);
            if (finger.doing === 'drag') game.send({type: 'down'});
        }
        if (finger.doing === 'scroll') {
            game.send({type: 'wheel', ...inPixels(0, finger.last.clientY - event.clientY)});
        } else {
            moveTo(event);
        }
        finger.last = event;
    }

    /** @param {PointerEvent} event */
    function touchUp(event) {
        if (finger?.first.pointerId !== event.pointerId) return;
        const {first, doing} = finger;
        finger = undefined;
        if (doing === 'tap' && event.type === 'pointerup') {
            moveTo(first);
            game.send({type: 'down'});
            game.send({type: 'up'});
            keyboard.afterTap(inPixels(first.clientX, first.clientY));
        }
        // What was pointed at goes on showing its tip.
        if (doing !== 'point') game.send({type: 'leave'});
        // Let go of nowhere, a drag clicks nothing.
        if (doing === 'drag') game.send({type: 'up'});
    }

    let isDown = false;
    /** @param {PointerEvent} event */
    function mouse(event) {
        moveTo(event);
        // Not by the event's type: while one button is held, the others come as moves.
        if (isDown === ((event.buttons & 1) === 1) || (!isDown && event.button !== 0)) return;
        isDown = !isDown;
        game.send({type: isDown ? 'down' : 'up', shift: event.shiftKey});
        if (isDown) canvas.setPointerCapture(event.pointerId);
    }

    /** @param {(event: PointerEvent) => void} touch */
    const either = (touch) => (/** @type {PointerEvent} */ event) =>
        (event.pointerType === 'mouse' ? mouse : touch)(event);
    game.onStatus(({hand}) => (canvas.style.cursor = hand ? 'pointer' : ''));
    canvas.addEventListener('pointerdown', either(touchDown));
    canvas.addEventListener('pointermove', either(touchMove));
    canvas.addEventListener('pointerup', either(touchUp));
    canvas.addEventListener('pointercancel', either(touchUp));
    canvas.addEventListener('pointerleave', (event) => event.pointerType === 'mouse' && game.send({type: 'leave'}));
    canvas.addEventListener('mousedown', (event) => {
        event.preventDefault();
        keyboard.focus();
    });
    canvas.addEventListener('contextmenu', (event) => event.preventDefault());
    canvas.addEventListener(
        'wheel',
        (event) => {
            // That is the browser's zoom.
            if (event.ctrlKey) return;
            event.preventDefault();
            const unit = [1, PIXELS_PER_LINE, canvas.clientHeight][event.deltaMode];
            const [x, y] = event.shiftKey && event.deltaX === 0 ? [event.deltaY, 0] : [event.deltaX, event.deltaY];
            game.send({type: 'wheel', ...inPixels(x * unit, y * unit)});
        },
        {passive: false},
    );
}
