// @ts-check

import { checkToken, notify, useToken } from "./api.js";
import { startBanner } from "./banner.js";
import { byId, setText } from "./dom.js";
import { startExperiments } from "./experiments.js";
import { startFloor } from "./floor.js";
import { startLive } from "./live.js";
import { startPrompt } from "./prompt.js";
import { startQueue } from "./queue.js";
import { startReadings } from "./readings.js";
import { startRuns } from "./runs.js";
import { startSections } from "./sections.js";
import { state, update, watch } from "./store.js";
import { startWhatIf } from "./what-if.js";

// First, so that STOP works whatever becomes of the rest.
startBanner();
startSignIn();
startTabs();
startFloor();
startSections();
startPrompt();
startQueue();
startExperiments();
startReadings();
startWhatIf();
startRuns();
// A private daemon sends events only once it has seen the token.
checkToken().then(startLive);

function startSignIn() {
  const takeFromAddress = () => {
    if (location.hash.startsWith("#token=")) {
      useToken(location.hash);
      history.replaceState(null, "", location.pathname);
    }
  };
  takeFromAddress();
  addEventListener("hashchange", takeFromAddress);

  const field = byId("token", HTMLInputElement);
  byId("sign-in").addEventListener("submit", async (event) => {
    event.preventDefault();
    notify((await useToken(field.value)) ? "" : "That is not the daemon's current token.");
    field.value = "";
  });
  watch(["unlocked", "link"], () => {
    setText("sign-in-state", state.link === "private" ? "Locked." : "View only.");
    byId("sign-in").hidden = state.unlocked !== false;
    document.body.classList.toggle("locked", !state.unlocked);
  });
}

function startTabs() {
  const tabs = document.querySelectorAll("nav button");
  for (const tab of tabs) {
    tab.addEventListener("click", () => update({ tab: tab.getAttribute("data-tab") ?? "" }));
  }
  watch(["tab"], () => {
    document.body.dataset.tab = state.tab;
    for (const tab of tabs) {
      tab.setAttribute("aria-current", String(tab.getAttribute("data-tab") === state.tab));
    }
  });
}
