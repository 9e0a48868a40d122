import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import {test} from 'node:test';

import {testAnEvening} from './support/evening.js';
import {ROOT} from './support/host.js';
import {useSite} from './support/suite.js';

const site = useSite();
testAnEvening(site);

test('a first visit is at most 3 MB, though the host compresses nothing', () => {
    const files = fs.readdirSync(site.folder, {recursive: true}).filter((name) => name !== 'licences.txt');
    const bytes = files
        .map((name) => fs.statSync(path.join(site.folder, name)))
        .reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0);
    assert.ok(bytes > 1e6 && bytes <= 3e6, `${bytes} bytes`);
});

test('every level of the campaign opens by its link', async () => {
    const tab = await site.open();
    const files = fs
        .readdirSync(path.join(ROOT, 'levels'), {recursive: true})
        .filter((name) => /\/.*\.json$/.test(name));
    assert.ok(files.length > 100);
    for (const id of files.map((name) => path.basename(name, '.json'))) {
        await tab.page.goto(`${site.url}#level=${id}`);
        assert.equal((await tab.wait((report) => report.level === id)).missing_characters, 0, id);
    }
});

test('the game takes keys while the prover is at work', async () => {
    const tab = await site.open('#sandbox');
    await tab.keys('Control+a');
    await tab.page.keyboard.insertText('int n; thread T[6] { for (int i = 0; i < 50; i++) n = n * 3 + id; }');
    await tab.waitForText('Trying every schedule');
    assert.match((await tab.keys('F1')).text, /Trying every schedule.*Step that thread/);
});

test('real threads follow a schedule and swap locks', async () => {
    const tab = await site.open('#level=two-locks');
    await tab.keys('1', '2', 't', '2');
    await tab.waitForText('The same result after');
    await tab.keys('3');
    await tab.wait((report) => 'lab.run' in report.anchors && report.text.includes('longest wait'));
});

test('the projector fills the screen, and keeps its place through a reload', async () => {
    const tab = await site.open('#level=lost-update');
    assert.equal((await tab.keys('Control+b f')).screen, 'projector');
    await tab.page.waitForFunction(() => document.fullscreenElement !== null);
    assert.ok((await tab.keys('1')).steps > 0);
    assert.equal((await tab.reload()).screen, 'projector');
    assert.equal((await tab.keys('F5')).screen, 'level');
});

test('it is sharp at any density, and follows the window', async () => {
    const tab = await site.open('#level=lost-update', await site.newContext({deviceScaleFactor: 2}));
    assert.deepEqual([tab.report.size, tab.report.scale], [[2560, 1440], 2]);
    assert.ok((await tab.click('step.1')).steps > 0);
    await tab.page.setViewportSize({width: 1001, height: 643});
    await tab.wait((report) => report.size[0] === 2002 && report.size[1] === 1286);
    assert.equal(await tab.page.evaluate(() => document.querySelector('canvas').width), 2002);
});

test('it draws nothing while idle, and the same again after losing the graphics context', async () => {
    const tab = await site.open('#level=two-locks');
    await tab.page.waitForTimeout(2000);
    const {frame} = await tab.read();
    const before = await tab.page.screenshot();
    await tab.page.waitForTimeout(1000);
    assert.equal((await tab.read()).frame, frame);
    await tab.page.evaluate(async () => {
        const losing = document.querySelector('canvas').getContext('webgl2').getExtension('WEBGL_lose_context');
        losing.loseContext();
        await new Promise((resolve) => setTimeout(resolve, 200));
        losing.restoreContext();
    });
    await tab.wait((report) => report.frame > frame);
    assert.ok(before.equals(await tab.page.screenshot()));
});
