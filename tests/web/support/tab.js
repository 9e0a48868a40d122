// Plays the game in a tab with real clicks and keys, and reads what is on screen from its report.

import fs from 'node:fs';
import path from 'node:path';
import {setTimeout as sleep} from 'node:timers/promises';

import {FIREFOX_DOWNLOADS, ROOT} from './host.js';

const PATIENCE_MS = 1000 * Number(process.env.INTERLEAVE_PATIENCE ?? 30);

export function shippedLevel(id) {
    const file = fs
        .readdirSync(path.join(ROOT, 'levels'), {recursive: true})
        .find((name) => path.basename(name) === `${id}.json`);
    return JSON.parse(fs.readFileSync(path.join(ROOT, 'levels', file), 'utf8'));
}

export class Tab {
    errors = [];

    constructor(page) {
        this.page = page;
        page.on('pageerror', (error) => this.errors.push(error));
    }

    static async open(context, url) {
        const tab = new Tab(await context.newPage());
        await tab.page.addInitScript(() => {
            window.interleaveReport = undefined;
        });
        await tab.page.goto(url, {waitUntil: 'commit'});
        await tab.wait(() => true);
        return tab;
    }

    async read() {
        // It fails while the page is reloading.
        const json = await this.page.evaluate(() => window.interleaveReport).catch(() => undefined);
        return json && JSON.parse(json);
    }

    async wait(isReady) {
        for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(30)) {
            this.report = await this.read();
            if (this.report && isReady(this.report)) return this.report;
        }
        throw new Error(
            `Never: ${isReady}\nShowing: ${this.report?.text ?? (await this.page.innerText('body'))}\n${this.errors.join('\n')}`,
        );
    }

    waitForText(text) {
        const shows = (report) => (typeof text === 'string' ? report.text.includes(text) : text.test(report.text));
        shows.toString = () => String(text);
        return this.wait(shows);
    }

    async afterInput(act) {
        const {inputs} = await this.wait(() => true);
        await act();
        return this.wait((report) => report.inputs > inputs);
    }

    async placeOf(name) {
        const isReady = (report) => report.anchors[name]?.enabled && !report.animating;
        isReady.toString = () => name;
        const {anchors, size} = await this.wait(isReady);
        const [x, y, width, height] = anchors[name].box;
        const scale = (await this.page.evaluate(() => innerWidth)) / size[0];
        return [(x + width / 2) * scale, (y + Math.min(height / 2, 60)) * scale];
    }

    async click(...names) {
        for (const name of names) {
            const place = await this.placeOf(name);
            await this.afterInput(() => this.page.mouse.click(...place));
        }
        return this.report;
    }

    async tap(...names) {
        for (const name of names) {
            const place = await this.placeOf(name);
            await this.afterInput(() => this.page.touchscreen.tap(...place));
            // A quicker second tap is taken for the rest of a double one.
            await sleep(600);
        }
        return this.report;
    }

    /** "Control+b 1" is two keys that make one command. */
    async keys(...commands) {
        for (const command of commands) {
            await this.afterInput(async () => {
                for (const key of command.split(' ')) await this.page.keyboard.press(key);
            });
        }
        return this.report;
    }

    async reload() {
        await this.page.evaluate(() => delete window.interleaveReport);
        await this.page.reload({waitUntil: 'commit'});
        return this.wait(() => true);
    }

    /** Gives the path that it was saved at, in the folder. */
    async download(folder, act) {
        // Playwright hears nothing of Firefox's downloads from a blob.
        if (this.page.context().browser().browserType().name() === 'firefox') {
            const saved = () => fs.readdirSync(FIREFOX_DOWNLOADS).map((name) => path.join(FIREFOX_DOWNLOADS, name));
            await act();
            await this.wait(
                () => saved().length === 1 && !saved()[0].endsWith('.part') && fs.statSync(saved()[0]).size > 0,
            );
            return saved()[0];
        }
        const [download] = await Promise.all([this.page.waitForEvent('download'), act()]);
        const file = path.join(folder, download.suggestedFilename());
        await download.saveAs(file);
        return file;
    }

    async choose(button, files) {
        const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), this.click(button)]);
        await chooser.setFiles(files);
    }

    /** As from a file manager. Chromium only. */
    async drop(...files) {
        const session = await this.page.context().newCDPSession(this.page);
        for (const type of ['dragEnter', 'dragOver', 'drop'])
            await session.send('Input.dispatchDragEvent', {
                type,
                x: 300,
                y: 300,
                data: {items: [], files, dragOperationsMask: 1},
            });
    }

    async winLostUpdate() {
        await this.keys('Shift+Digit1', '2', '1');
        await this.click('result.next', 'gap.within.4', 'gap.point');
        return this.wait((report) => report.stars === 3);
    }

    /** Opens Real threads, and gives its table once the trials are over. */
    async runRealThreads() {
        await this.click('real_threads');
        await this.wait((report) => 'lab.stop' in report.anchors);
        const {text} = await this.wait((report) => 'lab.run' in report.anchors);
        return text.slice(text.indexOf('Many trials'));
    }
}
