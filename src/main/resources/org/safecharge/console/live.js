// @ts-check
// The event stream, and knowing when it has gone quiet.

import { ApiError, call, checkToken } from "./api.js";
import { state, update } from "./store.js";

// The daemon sends a heartbeat every second.
const SILENCE_MS = 3000;

/** @type {Record<string, (data: any) => void>} */
const HANDLERS = {
  bench: (bench) => update({ bench }),
  status: (status) => update({ status }),
  queue: (queue) => update({ queue }),
  run: (run) => update({ run }),
  readings: ({ readings }) => update({ readings }),
  // It comes last in a new stream, so by then nothing on the page is old.
  heartbeat: () => {
    if (state.link !== "live") {
      update({ link: "live" });
      checkToken();
    }
  },
};

/** @type {EventSource | null} */
let source = null;
let timer = 0;

export function startLive() {
  // A browser has six connections to a host. Hidden tabs must not use up the one that STOP needs.
  document.addEventListener("visibilitychange", () => {
    update({ link: "connecting" });
    if (document.hidden) disconnect();
    else connect();
  });
  if (!document.hidden) connect();
}

/** Frees this page's connection for a moment, for a request that may be waiting for one. */
export function yieldConnection() {
  reconnectAfter(500);
}

function connect() {
  disconnect();
  source = new EventSource("/api/events");
  source.addEventListener("error", fail);
  for (const [name, handle] of Object.entries(HANDLERS)) {
    source.addEventListener(name, (event) => {
      expectMore();
      handle(JSON.parse(event.data));
    });
  }
  expectMore();
}

function expectMore() {
  clearTimeout(timer);
  timer = setTimeout(lose, SILENCE_MS);
}

/** An event stream does not say why it failed, so an ordinary request finds out. */
async function fail() {
  if (state.link === "private") reconnectAfter(1000);
  else lose();
  const refused = await call("GET", "/api/status", undefined, SILENCE_MS).then(
    () => false,
    (error) => error instanceof ApiError && error.status === 401,
  );
  if (state.link !== "live") update({ link: refused ? "private" : "lost" });
}

function lose() {
  update({ link: "lost" });
  reconnectAfter(1000);
}

/** @param {number} delayMs */
function reconnectAfter(delayMs) {
  disconnect();
  timer = setTimeout(connect, delayMs);
}

function disconnect() {
  clearTimeout(timer);
  source?.close();
  source = null;
}
