// The prover in Chromium beside the desktop's, and how often a browser's threads race.

import fs from 'node:fs';
import path from 'node:path';

import {openCommands, runOnDesktop} from '../tests/web/support/commands.js';
import {launchChromium, ROOT, scratchFolder, writeFiles} from '../tests/web/support/host.js';

const ROUNDS = 7;
const SHORTEST_MS = 20;
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const median = (numbers) => numbers.sort((a, b) => a - b)[numbers.length >> 1];

const scratch = scratchFolder();
const browser = await launchChromium();
const commands = await openCommands(browser);

async function timeBoth(name, code, ...flags) {
    const args = ['check', '--json', name, ...flags];
    const files = {[name]: code};
    const cwd = writeFiles(scratch, files);
    const times = [[], []];
    for (let round = 0; round < ROUNDS; ++round) {
        const runs = [runOnDesktop(args, {cwd}), await commands.run(args, files)];
        if (new Set(runs.map(({stdout}) => JSON.parse(stdout).states)).size > 1)
            throw new Error(`${name}: the searches differ`);
        runs.forEach(({seconds}, side) => times[side].push(1000 * seconds));
    }
    return times.map(median);
}

const overheads = await timeBoth('empty.ilv', 'thread A { }');

/** Less the time that each side takes to start. */
async function compare(name, file, ...flags) {
    const [desktop, page] = (await timeBoth(path.basename(file), fs.readFileSync(file, 'utf8'), ...flags)).map(
        (time, side) => time - overheads[side],
    );
    row(name, desktop.toFixed(0), page.toFixed(0), desktop < SHORTEST_MS ? 'too short' : (page / desktop).toFixed(2));
}

row('Program', 'Desktop, ms', 'Chromium, ms', 'Ratio');
console.log('|---|--:|--:|--:|');
for (const folder of ['homework', 'programs']) {
    for (const name of fs.readdirSync(path.join(ROOT, 'bench', folder)).filter((each) => each.endsWith('.ilv'))) {
        const file = path.join(ROOT, 'bench', folder, name);
        await compare(
            `${folder}/${name}`,
            file,
            ...(/^\/\/ options: (.*)/m.exec(fs.readFileSync(file, 'utf8'))?.[1].split(' ') ?? []),
        );
    }
}
for (const name of ['buffer', 'filter'])
    await compare(
        `programs/${name}.ilv, plain`,
        path.join(ROOT, `bench/programs/${name}.ilv`),
        '--plain',
        '--max-states',
        '500000',
    );

console.log();
row('Real threads, 2 s', 'Desktop', 'Chromium', 'Its trials');
console.log('|---|--:|--:|--:|');
for (const [id, isRace] of [
    ['lost-update', ({count}) => count === 1],
    ['store-buffers', (values) => values.saw_west + values.saw_east === 0],
]) {
    const args = ['native', id, '--seconds', '2', '--json'];
    const results = [runOnDesktop(args), await commands.run(args)].map(({stdout}) => JSON.parse(stdout));
    const percent = ({outcomes, trials}) =>
        `${((100 * (outcomes.find(({values}) => isRace(values))?.count ?? 0)) / trials).toFixed(1)} %`;
    row(id, ...results.map(percent), results[1].trials);
}
await browser.close();
commands.close();
