// The language's cases, and more, through the WebAssembly build in Chromium.

import assert from 'node:assert/strict';
import {execFileSync} from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import {after, before, test} from 'node:test';

import {openCommands, runOnDesktop} from './support/commands.js';
import {launchChromium, ROOT, scratchFolder} from './support/host.js';

let browser;
let commands;
before(async () => (commands = await openCommands((browser = await launchChromium()))));
after(async () => {
    await browser.close();
    commands.close();
});

function casesIn(folder, extension) {
    const json = path.join(scratchFolder(), 'cases.json');
    const files = fs.readdirSync(path.join(ROOT, folder)).filter((name) => name.endsWith(extension));
    execFileSync('python3', ['-B', path.join(ROOT, 'tests/support/case_header.py'), json, ...files], {
        cwd: path.join(ROOT, folder),
    });
    return Object.entries(JSON.parse(fs.readFileSync(json, 'utf8')));
}

const asSet = (list) => new Set(list.map((each) => JSON.stringify(Object.entries(each).sort())));

for (const [folder, extension] of [
    ['tests/cases', '.ilv'],
    ['tests/slides', '.ilv'],
    ['tests/c', '.c'],
]) {
    test(`the programs of ${folder} give their answers`, async (t) => {
        const cases = casesIn(folder, extension);
        assert.ok(cases.length > 30);
        for (const [name, expected] of cases) {
            const flags = [...(expected.outputs.length > 0 ? ['--outputs'] : []), ...expected.options];
            const {stdout, stderr} = await commands.run(['check', '--json', name + extension, ...flags], {
                [name + extension]: expected.code,
            });
            assert.notEqual(stdout, '', `${name}: ${stderr}`);
            const report = JSON.parse(stdout);
            assert.deepEqual(
                report.findings
                    .map(({kind}) => kind)
                    .filter((kind) => !expected.may.includes(kind))
                    .sort(),
                expected.findings,
                name,
            );
            assert.equal(report.complete, !expected.incomplete, name);
            if (expected.outputs.length > 0) assert.deepEqual(report.outputs, expected.outputs.sort(), name);
            if (folder === 'tests/cases') assert.deepEqual(asSet(report.outcomes), asSet(expected.outcomes), name);
        }
        t.diagnostic(`${cases.length} programs`);
    });
}

test('every shipped level verifies, just as on the desktop', async () => {
    const withoutTimes = ({stdout}) => JSON.parse(stdout, (key, value) => (key === 'seconds' ? undefined : value));
    const inBrowser = await commands.run(['verify', 'builtin:', '--json']);
    assert.equal(inBrowser.status, 0);
    assert.deepEqual(withoutTimes(inBrowser), withoutTimes(runOnDesktop(['verify', 'builtin:', '--json'])));
});

test('numbers beyond 32 bits are not taken for small ones', async () => {
    const programs = {
        'int main(void) { return malloc(4294967300L) != 0; }': /memory/i,
        'int a[4] = {[4294967297L] = 1}; int main(void) {}': /out of range/,
        'int a[4294967298L]; int main(void) {}': /error/,
        'int main(void) { pthread_join((pthread_t)4294967297L, 0); }': /thread/,
        'char s[9]; int main(void) { snprintf(s, 4294967298L, "whole"); assert(s[4] == \'e\'); }': /no findings/,
    };
    const folder = scratchFolder();
    for (const [body, answer] of Object.entries(programs)) {
        const code = ['assert', 'pthread', 'stdio', 'stdlib'].map((name) => `#include <${name}.h>\n`).join('') + body;
        fs.writeFileSync(path.join(folder, 'wide.c'), code);
        const said = ({stdout, stderr}) => (stdout + stderr).replace(/[\d.]+ [mµ]?s\b/g, '');
        const inBrowser = said(await commands.run(['check', 'wide.c'], {'wide.c': code}));
        assert.match(inBrowser, answer);
        assert.equal(inBrowser, said(runOnDesktop(['check', 'wide.c'], {cwd: folder})));
    }
});
