// What each file of tests starts with: a site on a host, and a browser.

import assert from 'node:assert/strict';
import path from 'node:path';
import {after, afterEach, before} from 'node:test';

import {launchChromium, makeSite, scratchFolder, serve} from './host.js';
import {Tab} from './tab.js';

export const RACE = {code: 'bool up; thread A { up = true; } thread B { assert(!up); }', challenges: [{type: 'break'}]};

export function useSite(launch = launchChromium) {
    let tabs = [];
    let strayRequests = [];
    const site = {
        scratch: scratchFolder(),
        /** A profile of its own. */
        async newContext(options = {}) {
            const context = await site.browser.newContext({viewport: {width: 1280, height: 720}, ...options});
            context.on('request', (request) => {
                if (!request.url().includes(`:${site.host.port}/`)) strayRequests.push(request.url());
            });
            return context;
        },
        async open(link = '', context = undefined) {
            tabs.push(await Tab.open(context ?? (await site.newContext()), new URL(link, site.url).href));
            return tabs.at(-1);
        },
    };
    before(async () => {
        // Not at the top of the host, as few courses are.
        site.folder = makeSite(path.join(site.scratch, 'host/course'));
        site.host = await serve(path.dirname(site.folder));
        site.url = `${site.host.url}course/`;
        site.browser = await launch();
    });
    afterEach(async () => {
        for (const context of site.browser.contexts()) await context.close();
        const problems = [...tabs.flatMap((tab) => tab.errors), ...strayRequests];
        [tabs, strayRequests] = [[], []];
        assert.deepEqual(problems, []);
    });
    after(async () => {
        await site.browser.close();
        site.host.close();
    });
    return site;
}
