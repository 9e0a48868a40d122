// Keys, input methods and the clipboard, all by way of an unseen text area that has the focus.

/** Always there and selected: with nothing to act on, a browser sends no cut, copy or backspace. */
const FILLER = ' ';

export class Keyboard {
    #game;
    #field;
    #isComposing = false;
    /**
     * What a cut or copy has just put on the clipboard.
     * @type {string | undefined}
     */
    #copied;
    /**
     * What a copy that this has asked for is to put there.
     * @type {string | undefined}
     */
    #toCopy;

    /**
     * @param {import('./game.js').Game} game
     * @param {HTMLTextAreaElement} field
     */
    constructor(game, field) {
        this.#game = game;
        this.#field = field;
    }

    listen() {
        const field = this.#field;
        addEventListener('keydown', (event) => this.#press(event));
        field.addEventListener('beforeinput', (event) => this.#input(event));
        field.addEventListener('compositionstart', () => this.#setComposing(true));
        field.addEventListener('compositionend', (event) => {
            if (event.data) this.#game.send({type: 'text', text: event.data});
            this.#setComposing(false);
            this.#refill();
        });
        document.addEventListener('copy', (event) => this.#cutOrCopy('copy', event));
        document.addEventListener('cut', (event) => this.#cutOrCopy('cut', event));
        document.addEventListener('paste', (event) => {
            event.preventDefault();
            this.#game.send({type: 'paste', text: event.clipboardData?.getData('text/plain') ?? ''});
        });
        this.#game.onStatus(({textBoxes, caret}) => {
            // Else an input method would take the keys that step threads.
            field.readOnly = textBoxes.length === 0;
            if (field.readOnly) field.inputMode = 'none';
            field.style.left = `${caret[0] / devicePixelRatio}px`;
            field.style.top = `${caret[1] / devicePixelRatio}px`;
        });
        this.focus();
    }

    focus() {
        this.#field.focus({preventScroll: true});
        this.#refill();
    }

    /**
     * A tablet raises its keyboard only for a focus within the tap itself.
     * @param {{x: number, y: number}} at
     */
    afterTap(at) {
        const isOnText = this.#game.status?.textBoxes.some(
            ([x, y, w, h]) => at.x >= x && at.x < x + w && at.y >= y && at.y < y + h,
        );
        this.#field.inputMode = isOnText ? 'text' : 'none';
        this.#field.blur();
        this.focus();
    }

    /**
     * @param {string} text
     * @returns {Promise<boolean>} Whether the clipboard has it.
     */
    async copy(text) {
        const isThere = text === this.#copied;
        this.#copied = undefined;
        if (isThere) return true;
        try {
            await navigator.clipboard.writeText(text);
            return true;
        } catch {
            // Only this older way is left in a frame, or without https.
            this.#toCopy = text;
            const isDone = document.execCommand('copy');
            this.#toCopy = undefined;
            return isDone;
        }
    }

    /** @param {KeyboardEvent} event */
    #press(event) {
        const isForInputMethod = event.isComposing || event.keyCode === 229;
        const isDeadKey = event.key === 'Dead' && !this.#field.readOnly;
        if (isForInputMethod || isDeadKey) return;
        const isTaken = this.#game.send({
            type: 'key',
            key: event.key ?? '',
            code: event.code ?? '',
            control: event.ctrlKey,
            command: event.metaKey,
            alt: event.altKey,
            altGraph: event.getModifierState('AltGraph'),
            shift: event.shiftKey,
            repeat: event.repeat,
            presenting: this.#game.status?.presenting,
        });
        if (isTaken) event.preventDefault();
    }

    /**
     * What came by no key of ours: from a keyboard on the screen, say.
     * @param {InputEvent} event
     */
    #input(event) {
        if (this.#isComposing || /Composition/.test(event.inputType)) return;
        event.preventDefault();
        const key = {deleteContentBackward: 'Backspace', insertLineBreak: 'Enter'}[event.inputType];
        if (key) {
            this.#game.send({type: 'key', key, code: key});
        } else if (event.data) {
            this.#game.send({type: 'text', text: event.data});
        }
    }

    /**
     * The game's answer comes later, when some browsers no longer take it.
     * @param {'cut' | 'copy'} type
     * @param {ClipboardEvent} event
     */
    #cutOrCopy(type, event) {
        if (this.#game.hasFailed) return;
        event.preventDefault();
        const text = this.#toCopy ?? this.#game.status?.selection;
        if (text) event.clipboardData?.setData('text/plain', text);
        if (this.#toCopy !== undefined) return;
        this.#copied = text;
        this.#game.send({type});
    }

    /** @param {boolean} isComposing */
    #setComposing(isComposing) {
        this.#isComposing = isComposing;
        this.#field.classList.toggle('composing', isComposing);
    }

    #refill() {
        if (this.#isComposing) return;
        this.#field.value = FILLER;
        this.#field.select();
    }
}
