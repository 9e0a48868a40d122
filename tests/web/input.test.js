import assert from 'node:assert/strict';
import {test} from 'node:test';

import {useSite} from './support/suite.js';

const site = useSite();
const CLIPBOARD = {permissions: ['clipboard-read', 'clipboard-write']};

/** Sends a key as some layout would. True if the game kept it from the browser. */
const press = (tab, key) =>
    tab.page.evaluate(
        (key) =>
            !document.activeElement.dispatchEvent(
                new KeyboardEvent('keydown', {...key, bubbles: true, cancelable: true}),
            ),
        key,
    );

async function emptySandbox(context) {
    const tab = await site.open('#sandbox', context);
    await tab.keys('Control+a', 'Backspace');
    return tab;
}

test('the editor shares the system clipboard', async () => {
    const tab = await emptySandbox(await site.newContext(CLIPBOARD));
    await tab.page.evaluate(() =>
        navigator.clipboard.writeText('int pasted; // 100%s \u201Cq\u201D \\n\r\nthread A { pasted = 1; }'),
    );
    assert.match((await tab.keys('Control+v')).text, /pasted/);
    await tab.page.keyboard.type(' // more');
    await tab.page.keyboard.press('Control+a');
    await tab.page.keyboard.press('Control+x');
    await tab.wait((report) => !report.text.includes('pasted'));
    assert.equal(
        await tab.page.evaluate(() => navigator.clipboard.readText()),
        'int pasted; // 100%s \u201Cq\u201D \\n\nthread A { pasted = 1; } // more',
    );
});

test('keys that the browser keeps have others, and the menu names those', async () => {
    const tab = await site.open('#level=store-buffers');
    await tab.keys('1');
    await tab.page.keyboard.press('Control+b');
    await tab.waitForText('Now press');
    assert.equal((await tab.keys('1')).steps, 2);
    assert.match((await tab.keys('Control+b t', 'F10')).text, /Sandbox Ctrl\+B then N.*Dark theme Ctrl\+B then T/);
    assert.equal((await tab.keys('Control+b n')).level, 'sandbox');
    for (const key of ['r', 'l', 'f', 't', 'w', 'Tab', 'PageDown'])
        assert.equal(await press(tab, {key, ctrlKey: true}), false, key);
    assert.equal(await press(tab, {key: '1', code: 'Digit1', ctrlKey: true}), false);
    assert.equal(await press(tab, {key: 'F5'}), false);
    assert.equal(await press(tab, {key: 'ArrowLeft', altKey: true}), false);
});

test('on a Mac, Cmd is Ctrl, and Option types or moves by words', async () => {
    const context = await site.newContext();
    await context.addInitScript(() => Object.defineProperty(navigator, 'platform', {value: 'MacIntel'}));
    const tab = await site.open('#sandbox', context);
    await tab.keys('Meta+a');
    await tab.page.keyboard.type('two four');
    await tab.keys('Alt+ArrowLeft');
    await press(tab, {key: '[', code: 'Digit5', altKey: true});
    await tab.keys('Meta+ArrowLeft');
    await tab.page.keyboard.type('//');
    await tab.waitForText('//two [four');
    assert.match((await tab.keys('F1')).text, /Cmd\+B then digit.*Cmd\+Z, Cmd\+Y/);
});

test('other layouts step, undo and type', async () => {
    const tab = await site.open('#level=two-locks');
    assert.ok((await tab.afterInput(() => press(tab, {key: '&', code: 'Digit1'}))).steps > 0, 'AZERTY');
    assert.equal(
        (await tab.afterInput(() => press(tab, {key: '\u044F', code: 'KeyZ', ctrlKey: true}))).steps,
        0,
        'Russian',
    );
    await tab.keys('Control+b n', 'Control+a');
    await tab.page.keyboard.type('//');
    await press(tab, {key: '{', code: 'Digit7', ctrlKey: true, altKey: true});
    await tab.waitForText('//{');
});

test('an input method types once, in characters that the browser paints', async () => {
    const tab = await emptySandbox();
    await tab.page.keyboard.type('//');
    const session = await tab.page.context().newCDPSession(tab.page);
    await session.send('Input.imeSetComposition', {text: '하', selectionStart: 1, selectionEnd: 1});
    await session.send('Input.insertText', {text: '한글'});
    await tab.page.keyboard.type('!');
    assert.equal((await tab.waitForText('//한글!')).missing_characters, 0);
});

test('a tablet wins by taps, scrolls by dragging, and raises its keyboard only for text', async () => {
    const tab = await site.open(
        '',
        await site.newContext({viewport: {width: 1080, height: 540}, hasTouch: true, isMobile: true}),
    );
    await tab.tap('level.lost-update', 'expand.0', 'micro.0', 'step.1', 'step.0');
    await tab.tap('result.next', 'gap.within.4', 'gap.point');
    await tab.wait((report) => report.stars === 3);

    const {anchors} = await tab.tap('menu');
    const [x, y] = await tab.placeOf('menu.hand_in');
    const session = await tab.page.context().newCDPSession(tab.page);
    await session.send('Input.dispatchTouchEvent', {type: 'touchStart', touchPoints: [{x, y}]});
    for (let moved = 15; moved <= 60; moved += 15)
        await session.send('Input.dispatchTouchEvent', {type: 'touchMove', touchPoints: [{x, y: y - moved}]});
    await session.send('Input.dispatchTouchEvent', {type: 'touchEnd', touchPoints: []});
    await tab.wait(
        (report) => Math.abs(anchors['menu.hand_in'].box[1] - report.anchors['menu.hand_in'].box[1] - 60) < 8,
    );

    const mode = () => tab.page.evaluate(() => document.activeElement.inputMode);
    await tab.tap('menu.sandbox');
    assert.equal(await mode(), 'none');
    await tab.tap('editor');
    assert.equal(await mode(), 'text');
    await tab.page.keyboard.insertText('//tapped!');
    await session.send('Input.dispatchKeyEvent', {
        type: 'keyDown',
        key: 'Unidentified',
        windowsVirtualKeyCode: 229,
        commands: ['deleteBackward'],
    });
    await tab.waitForText('//tapped ');
});
