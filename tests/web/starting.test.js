// Hosts and browsers that give less than the game would like.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import {test} from 'node:test';

import {launchChromium} from './support/host.js';
import {useSite} from './support/suite.js';
import {shippedLevel} from './support/tab.js';

const site = useSite();

async function visit(url, context) {
    const page = await (context ?? (await site.newContext())).newPage();
    await page.goto(url, {waitUntil: 'commit'});
    return page;
}

test('without https, it says why there are no threads, and the rest can be played', async () => {
    const tab = await site.open(`http://plain.test:${site.host.port}/course/#level=lost-update`);
    assert.match(tab.report.text, /This page cannot have threads.*https:/);
    await tab.click('notice.dismiss');
    await tab.winLostUpdate();
    await tab.keys('Enter', 'Enter');
    await tab.waitForText('This page cannot run it on your processor');
    assert.match((await tab.click('real_threads')).text, /This page cannot have threads.*https:/);
    await tab.page.evaluate(() => (location.hash = 'level=in-order'));
    await tab.wait((report) => report.level === 'in-order');
    await tab.keys('Control+a');
    await tab.page.keyboard.insertText(shippedLevel('in-order').challenges.at(-1).solution.join('\n'));
    await tab.click('submit');
    await tab.waitForText('Repaired!');
});

test('a refused service worker is named', async () => {
    const context = await site.newContext();
    await context.addInitScript(() => {
        navigator.serviceWorker.register = () => Promise.reject(new DOMException('denied', 'SecurityError'));
    });
    assert.match((await site.open('', context)).report.text, /need a service worker.*Leave private browsing/);
});

test('inside another page, it asks for a tab of its own', async () => {
    fs.writeFileSync(
        path.join(site.folder, '../frame.html'),
        '<iframe src="course/" width="1000" height="600"></iframe>',
    );
    const context = await site.newContext();
    await context.addInitScript(() => (window.interleaveReport = undefined));
    const page = await visit(`${site.host.url}frame.html`, context);
    await page.waitForFunction(() => frames[0]?.interleaveReport?.includes('It is shown inside another page'));
});

test('the first reload of a first visit keeps its place', async () => {
    const tab = await site.open();
    await tab.click('level.lost-update');
    await tab.page.waitForURL(/lost-update/);
    assert.equal((await tab.reload()).level, 'lost-update');
});

test('a forced reload, which passes by the service worker, still has threads', async () => {
    const tab = await site.open();
    await tab.page.evaluate(() => delete window.interleaveReport);
    await (await tab.page.context().newCDPSession(tab.page)).send('Page.reload', {ignoreCache: true});
    await tab.wait(() => true);
    assert.equal(await tab.page.evaluate(() => crossOriginIsolated), true);
});

test('a bar shows how much has loaded', async () => {
    const context = await site.newContext({serviceWorkers: 'block'});
    const page = await context.newPage();
    const session = await context.newCDPSession(page);
    await session.send('Network.enable');
    await session.send('Network.emulateNetworkConditions', {
        offline: false,
        latency: 0,
        downloadThroughput: 1e6,
        uploadThroughput: 1e6,
    });
    await page.goto(site.url);
    await page.waitForFunction(
        () => document.querySelector('progress').value > 0.2 && document.querySelector('progress').value < 0.9,
    );
    assert.ok(await page.locator('progress').isVisible());
    await page.locator('#cover').waitFor({state: 'hidden'});
});

test('no WebGL 2, no host, and a cut download are each explained', async () => {
    const browser = await launchChromium('--disable-webgl2');
    try {
        await (await visit(site.url, await browser.newContext())).getByText('The game needs WebGL 2').waitFor();
    } finally {
        await browser.close();
    }
    await (
        await visit(`file://${site.folder}/index.html`, await site.browser.newContext())
    )
        .getByText('will not run the game from a file')
        .waitFor();

    const cut = path.join(site.folder, '../cut');
    fs.cpSync(site.folder, cut, {recursive: true});
    fs.truncateSync(
        path.join(
            cut,
            fs.readdirSync(cut, {recursive: true}).find((name) => name.endsWith('.gz')),
        ),
        100_000,
    );
    await (await visit(`${site.host.url}cut/`)).getByText('The game could not be loaded').waitFor();
});
