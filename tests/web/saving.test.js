import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import {test} from 'node:test';
import {chromium} from 'playwright-core';

import {CHROMIUM, ROOT} from './support/host.js';
import {useSite} from './support/suite.js';
import {Tab} from './support/tab.js';

const site = useSite();

async function exportProgress(tab) {
    await tab.click('menu', 'menu.export_progress');
    return tab.download(site.scratch, () => tab.click('file.accept'));
}

test('a win, and the last key typed, survive closing the tab and the browser', async () => {
    const profile = path.join(site.scratch, 'profile');
    let context = await chromium.launchPersistentContext(profile, CHROMIUM);
    try {
        await (await Tab.open(context, `${site.url}#level=lost-update`)).winLostUpdate();
        const tab = await Tab.open(context, `${site.url}#level=in-order`);
        await tab.page.keyboard.type('unfinished ');
        await tab.waitForText('unfinished');
        await tab.page.close();
        await context.close();
        context = await chromium.launchPersistentContext(profile, CHROMIUM);
        const again = await Tab.open(context, `${site.url}#level=in-order`);
        assert.match(again.report.text, /unfinished/);
        await again.page.goto(site.url + '#');
        await again.waitForText('Break ★ ★ ★');
    } finally {
        await context.close();
    }
});

test("two tabs see each other's wins, and lose neither's draft", async () => {
    const context = await site.newContext();
    const onMap = await site.open('', context);
    assert.doesNotMatch(onMap.report.text, /Break ★ ★ ★/);
    const other = await site.open('#level=lost-update', context);
    await other.winLostUpdate();
    await onMap.waitForText('Break ★ ★ ★');

    for (const tab of [onMap, other]) {
        await tab.page.goto(`${site.url}#level=in-order`);
        await tab.wait((report) => report.level === 'in-order');
    }
    await onMap.page.keyboard.insertText('/*first*/');
    await onMap.waitForText('first');
    await other.page.waitForFunction(() => Object.values(localStorage).join().includes('/*first*/'));
    const kept = await other.download(site.scratch, () => other.page.keyboard.insertText('/*second*/'));
    await other.waitForText('It has been downloaded as');
    assert.match(fs.readFileSync(kept, 'utf8'), /\/\*first\*\//);
});

test('refused storage is told at once, and progress can still be exported and imported', async () => {
    const context = await site.newContext();
    await context.addInitScript(() =>
        Object.defineProperty(window, 'localStorage', {
            get() {
                throw new DOMException('denied', 'SecurityError');
            },
        }),
    );
    const tab = await site.open('#level=lost-update', context);
    await tab.waitForText('This browser lets the game store nothing');
    await tab.click('notice.dismiss');
    await tab.winLostUpdate();
    const file = await exportProgress(tab);

    const elsewhere = await site.open();
    await elsewhere.click('menu', 'menu.import_progress');
    await elsewhere.choose('file.accept', file);
    await elsewhere.waitForText('Added your progress on 1 level, with 1 challenge won');
    assert.match((await elsewhere.reload()).text, /Break ★ ★ ★/);
});

test('progress from the desktop is dropped in, and goes out again as it came', async () => {
    const sample = path.join(ROOT, 'tests/formats/1/sample.progress.json');
    const tab = await site.open();
    await tab.drop(sample);
    await tab.waitForText('Added your progress');
    await tab.reload();
    assert.equal(fs.readFileSync(await exportProgress(tab), 'utf8'), fs.readFileSync(sample, 'utf8'));
});

test('full storage is told, and the win is saved once there is room', async () => {
    const tab = await site.open('#level=lost-update');
    await tab.page.evaluate(() => {
        for (let size = 2 ** 23, number = 0; size >= 1; ++number) {
            try {
                localStorage.setItem(`other ${number}`, 'x'.repeat(size));
            } catch {
                size /= 2;
            }
        }
    });
    await tab.winLostUpdate();
    await tab.waitForText('storage for the site is full');
    await tab.page.evaluate(() =>
        Object.keys(localStorage)
            .filter((key) => key.startsWith('other'))
            .forEach((key) => localStorage.removeItem(key)),
    );
    await tab.click('notice.dismiss', 'map');
    assert.match((await tab.reload()).text, /Break ★ ★ ★/);
});

test('a damaged record is handed over, and the game goes on', async () => {
    const tab = await site.open('#sandbox');
    await tab.page.evaluate(() =>
        localStorage.setItem('interleave/progress/campaign/two-locks.json', '{"format": 1, "chall\0\uD800'),
    );
    const file = await tab.download(site.scratch, () => tab.page.goto(`${site.url}#level=two-locks`));
    assert.match(fs.readFileSync(file, 'utf8'), /^\{"format": 1, "chall/);
    await tab.waitForText('A saved file was damaged');
});
