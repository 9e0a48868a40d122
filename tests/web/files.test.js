import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import {test} from 'node:test';

import {runOnDesktop} from './support/commands.js';
import {makeSite, ROOT, writeFiles} from './support/host.js';
import {RACE, useSite} from './support/suite.js';

const site = useSite();
const PROGRAM = {
    'main.c': '#include "sub/limit.h"\nint counter = LIMIT;\nint main(void) { counter++; return 0; }\n',
    'sub/limit.h': '#define LIMIT 41\n',
};
const PACK = {
    'pack.json': {title: 'Week three', levels: ['race.json', 'more\\þráður #1.json', 'builtin:lost-update']},
    'race.json': RACE,
    'more/þráður #1.json': {id: 'in-c', code_file: 'main.c'},
    'more/main.c': PROGRAM['main.c'],
    'more/sub/limit.h': PROGRAM['sub/limit.h'],
};

const write = (name, files) => writeFiles(path.join(site.scratch, name), files);

async function copyLink(tab) {
    await tab.click('menu', 'menu.link');
    await tab.waitForText('The link is on the clipboard');
    return tab.page.evaluate(() => navigator.clipboard.readText());
}

test('a .c file opens when chosen or dropped', async () => {
    const tab = await site.open();
    await tab.keys('Control+o');
    await tab.choose('file.accept', path.join(ROOT, 'tests/c/last_owner_frees.c'));
    await tab.wait((report) => report.level === 'last_owner_frees');
    await tab.drop(path.join(ROOT, 'tests/c/transfer_deadlock.c'));
    await tab.wait((report) => report.level === 'transfer_deadlock');
    await tab.drop(path.join(write('alone', PROGRAM), 'main.c'));
    await tab.waitForText(/main\.c:1:.*limit\.h.*Choose its headers with it/);
    await tab.drop(path.join(site.scratch, 'alone'));
    await tab.wait((report) => report.level === 'main');
});

test('a pack opens when chosen or dropped, and its hand-in is graded', async () => {
    const folder = write('week3', PACK);
    const tab = await site.open();
    await tab.keys('Control+o');
    await tab.choose('file.folder', folder);
    await tab.click('level.race');
    await tab.keys('1', '2');
    await tab.wait((report) => report.stars === 3);
    await tab.drop(folder);
    await tab.waitForText(/Break ★ ★ ★/);
    await tab.keys('Control+b h', 'S', 'Enter');
    const file = await tab.download(site.scratch, () => tab.keys('Enter'));
    assert.match(runOnDesktop(['grade', folder, file]).stdout, /,ok,1,/);
});

test('what cannot be opened is named, and the game stays where it was', async () => {
    const folder = write('bad', {
        'pack.zip': 'PK',
        'pack.json': {levels: ['a.json']},
        'broken.json': '{\n"code": }',
        'two/a.c': '',
        'two/b.c': '',
        'none/photo.png': '',
    });
    const tab = await site.open('#level=two-locks');
    const causes = {
        'pack.zip': /unpack it/,
        'pack.json': /without its levels/,
        'broken.json': /broken\.json:2:/,
        two: /other \.c files/,
        none: /holds no levels/,
    };
    for (const [name, cause] of Object.entries(causes)) {
        await tab.drop(path.join(folder, name));
        assert.equal((await tab.waitForText(cause)).level, 'two-locks');
        await tab.click('notice.dismiss');
    }
});

test('exports are downloads, and a saved run loads again', async () => {
    const tab = await site.open('#level=two-locks');
    const {steps} = await tab.keys('1', '2', 'Control+e');
    assert.match(fs.readFileSync(await tab.download(site.scratch, () => tab.keys('Enter')), 'utf8'), /<svg/);
    await tab.keys('Control+e', 'Tab', 'Tab');
    const trace = await tab.download(site.scratch, () => tab.keys('Enter'));
    assert.equal(runOnDesktop(['replay', 'two-locks', trace]).stderr, '');
    const again = trace.replace('.json', ' (1).json');
    fs.renameSync(trace, again);
    await tab.keys('r');
    await tab.drop(again);
    await tab.wait((report) => `timeline.${steps - 1}` in report.anchors || report.steps === steps);

    const names = [];
    tab.page.on('download', (download) => names.push(download.suggestedFilename()));
    await tab.keys('Control+Shift+E', 'Enter');
    await tab.wait(() => names.length === 2);
    assert.deepEqual(names.sort(), ['two-locks-answers.html', 'two-locks.html']);
});

test('a link carries a sandbox program, with its machine and its headers', async () => {
    const context = await site.newContext({permissions: ['clipboard-read', 'clipboard-write']});
    const tab = await site.open('#sandbox', context);
    await tab.keys('Control+a');
    await tab.page.keyboard.insertText('int shared_e; // 100% & more é\nthread A { shared_e++; }');
    await tab.keys('Control+b 1');
    assert.match((await site.open(await copyLink(tab))).report.text, /shared_e.*store buffer|store buffer.*shared_e/);

    await tab.drop(write('linked', PROGRAM));
    await tab.wait((report) => report.level === 'main' && !('notice' in report.anchors));
    const link = await copyLink(tab);
    assert.match((await site.open(link)).report.text, /counter.*41/);
    await (await site.open(link.slice(0, -9))).waitForText('damaged or cut short');
});

test('links written by hand', async () => {
    assert.match(
        (await site.open('#code=int n; thread T[2] { if (n % 2 == 0 && n < 9) n++; }')).report.text,
        /n\s+%\s+2.*&&.*\+\+/,
    );
    assert.equal((await site.open('?utm=1&level=peterson')).report.level, 'peterson');
    await (await site.open('#level=lost-updat')).waitForText(/no level .lost-updat.*lost-update/);
    await (await site.open('#pack=nowhere')).waitForText('the host has no /course/nowhere/pack.json');
    await (await site.open('#pack=//plain.test/pack')).waitForText('same host');
});

test('a pack copied beside the game opens by a link, and by default if it was built in', async () => {
    writeFiles(path.join(site.folder, 'week 3'), PACK);
    const tab = await site.open('#pack=week 3&level=in-c');
    assert.match(tab.report.text, /counter.*41/);
    await tab.click('map', 'level.race');
    assert.equal((await tab.reload()).level, 'race');
    assert.match((await site.open('#pack=week 3/more/main.c')).report.text, /counter.*41/);

    makeSite(path.join(site.folder, '../own'), '--pack', write('week #4', PACK));
    const own = await site.open('../own/');
    assert.match(own.report.text, /Week three/);
    await own.click('menu', 'menu.campaign');
    assert.ok('level.first-steps' in (await own.reload()).anchors);
});
