// @ts-check
// The survey and the hold of the active run, and then of the one that last had the bench.

import { byId } from "./dom.js";
import { SectionView } from "./section-view.js";
import { state, watch } from "./store.js";

/** @import { Findings } from "./types.js" */

export function startSections() {
  follow("survey", "survey", "Survey", (run) => run.surveyRevision);
  follow("hold", "hold-log", "Hold", ({ holdRevision }) => {
    const active = state.queue?.active;
    return holdRevision && `${holdRevision}-${active?.step === "hold" ? active.done : ""}`;
  });
}

/**
 * @param {"survey" | "hold"} topic
 * @param {string} card the id of the card that shows it
 * @param {string} title
 * @param {(run: Findings) => string | null | undefined} revisionOf
 */
function follow(topic, card, title, revisionOf) {
  const view = new SectionView(byId(`${card}-view`), topic);
  watch(["tab", "queue", "run", "lastRun"], () => {
    const { tab, queue, run, lastRun } = state;
    const id = queue?.active ? queue.active.run : lastRun?.run;
    const findings = queue?.active ? run : lastRun;
    const revision = findings && revisionOf(findings);
    const wanted = tab === "operate" && id && revision;
    byId(card).hidden = !wanted;
    if (wanted) {
      byId(`${card}-title`).textContent = `${title} of run ${id}`;
      view.show(id, revision);
    }
  });
}
