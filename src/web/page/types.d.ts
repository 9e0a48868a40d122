// What the page and the game say to each other. Places and sizes are in the screen's own pixels.

type Box = [x: number, y: number, width: number, height: number];

/** To the game; see ui/browser/page_inbox.cpp. */
type Message =
    | {type: 'move' | 'wheel'; x: number; y: number}
    | {type: 'down' | 'up'; shift?: boolean}
    | {
          type: 'key';
          key: string;
          code: string;
          control?: boolean;
          command?: boolean;
          alt?: boolean;
          altGraph?: boolean;
          shift?: boolean;
          repeat?: boolean;
          presenting?: boolean;
      }
    | {type: 'text' | 'paste'; text: string}
    | {type: 'files'; folder: string}
    | {type: 'go'; folder: string; level: string; sandbox: boolean; present: boolean}
    | {type: 'size'; x: number; y: number; percent: number}
    | {type: 'notice'; text: string; problem: boolean}
    | {type: 'leave' | 'copy' | 'cut' | 'stored' | 'context'};

/** From the game, after each frame; see ui/browser/page_game.cpp. */
interface Status {
    /** Seconds until it wants another frame, if it does. */
    wakeIn?: number;
    /** Of the open pack or program, among the copied files; empty for the campaign. */
    path: string;
    level: string;
    sandbox: boolean;
    title: string;
    presenting: boolean;
    unsaved: boolean;
    /** The pointer is over something to click that does not look like a button. */
    hand: boolean;
    selection: string;
    caret: Box;
    textBoxes: Box[];
    report?: string;
}

/** Covers the game with a message, for good. */
type Stop = (headline: string, advice: string) => void;

/** Contents by relative name. */
type Files = Map<string, Uint8Array>;

/** What Emscripten makes of bridge.hpp. */
interface GameModule {
    FS: {mkdirTree(path: string): void; writeFile(path: string, bytes: Uint8Array): void};
    stringToNewUTF8(text: string): number;
    _free(address: number): void;
    _interleave_start(options: number): void;
    _interleave_send(message: number): number;
    _interleave_tick(): void;
}
declare function createGame(settings: object): Promise<GameModule>;

interface Window {
    /** If a test defines this, it is kept up to date with what is on screen, as JSON. */
    interleaveReport?: string;
}
