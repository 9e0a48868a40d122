// A student's evening, from the link to the grade; for any browser.

import assert from 'node:assert/strict';
import os from 'node:os';
import {test} from 'node:test';

import {runOnDesktop} from './commands.js';
import {shippedLevel} from './tab.js';

export function testAnEvening(site) {
    test('a win by clicks and a repair by typing survive a reload, and are graded on the desktop', async () => {
        const tab = await site.open();
        assert.equal(await tab.page.evaluate(() => crossOriginIsolated), true);
        await tab.click('level.first-steps');
        while ('tour.target' in tab.report.anchors)
            await tab.click('tour.next' in tab.report.anchors ? 'tour.next' : 'tour.target');
        await tab.click('result.next', 'gap.before.5', 'gap.point');
        await tab.wait((report) => report.stars === 3);

        await tab.page.evaluate(() => (location.hash = 'level=in-order'));
        await tab.wait((report) => report.level === 'in-order');
        await tab.keys('Control+a');
        await tab.page.keyboard.type(
            shippedLevel('in-order')
                .challenges.at(-1)
                .solution.map((line) => line.trim())
                .join('\n'),
        );
        await tab.click('submit');
        await tab.waitForText('Repaired!');

        assert.equal((await tab.reload()).level, 'in-order');
        assert.match((await tab.click('map')).text, /Repair ★ ★ ★/);
        await tab.click('menu', 'menu.hand_in');
        await tab.page.keyboard.type('A student');
        await tab.click('hand_in.next');
        const file = await tab.download(site.scratch, () => tab.click('file.accept'));
        assert.match(file, /A-student\.handin\.json$/);
        assert.match(runOnDesktop(['grade', 'builtin:', file]).stdout, /"A student",ok,2,/);
    });

    for (const [id, outcome] of [
        ['lost-update', 'count = 1'],
        ['store-buffers', 'saw_west = 0, saw_east = 0'],
    ]) {
        test(`real threads show ${id} in at least 2 % of trials`, {skip: os.availableParallelism() < 2}, async (t) => {
            const tab = await site.open(`#code=${encodeURIComponent(shippedLevel(id).code.join('\n'))}`);
            const table = await tab.runRealThreads();
            const percent = Number(new RegExp(`${outcome} [\\d,]+ ([\\d.]+) %`).exec(table)?.[1]);
            t.diagnostic(`${percent} % of ${/[\d,]+ trials/.exec(table)}`);
            assert.ok(percent >= 2, table);
        });
    }
}
