// What the game asks of the page; see ui/browser/page_link.hpp.

import {askForFiles, offerDownload} from './files.js';
import {toggleFullScreen} from './screen.js';
import * as storage from './storage.js';

export class Services {
    #methods;

    /**
     * @param {import('./game.js').Game} game
     * @param {import('./keyboard.js').Keyboard} keyboard
     * @param {import('./address.js').Address} address
     */
    constructor(game, keyboard, address) {
        /** @type {Record<string, (request: any) => object | void>} */
        const methods = {
            showStatus: (status) => game.showStatus(status),
            giveUp: ({reason}) => game.fail(reason),
            readStored: ({name}) => ({text: storage.read(name)}),
            listStored: ({name}) => ({names: storage.list(name)}),
            store: ({name, text}) => ({failure: storage.write(name, text)}),
            removeStored: ({name}) => storage.remove(name),
            askFor: ({folder}) => askForFiles(game, folder),
            download: ({name, text}) => offerDownload(name, text),
            copy: ({text}) => void keyboard.copy(text),
            copyLink: ({files}) => void address.copyLink(files, keyboard),
            toggleFullScreen,
        };
        this.#methods = methods;
    }

    /** @param {{method: string}} request */
    answer(request) {
        return this.#methods[request.method](request) ?? {};
    }
}
