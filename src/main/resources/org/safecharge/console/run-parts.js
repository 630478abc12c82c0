// @ts-check
// How a past run is shown, wherever it appears.

import { act } from "./api.js";
import { html, onSecondTap } from "./dom.js";
import { update } from "./store.js";

/** @import { Run, RunSummary } from "./types.js" */

const FIGURE_FILE = /^figure-(.*)\.(svg|csv)$/;
const RESUMABLE = ["paused", "tripped", "interrupted", "failed"];

/** @param {RunSummary} run */
export function runResult({ status, verdict, simulated }) {
  return html(
    "span",
    { class: "tags" },
    html("span", { class: `tag ${status}` }, status),
    verdict && html("span", { class: `tag ${verdict}` }, verdict),
    simulated && html("span", { class: "tag" }, "simulated"),
  );
}

/**
 * @param {RunSummary} run
 * @param {string} name
 */
function fileLink({ run }, name, text = name) {
  const href = `/api/runs/${run}/files/${encodeURIComponent(name)}`;
  return html("a", name.endsWith(".html") ? { href, target: "_blank" } : { href }, text);
}

/**
 * Links to the run's files, with each figure's drawing and data on a line of their own.
 * @param {Run} run
 */
export function runFiles(run) {
  const others = run.files.filter((name) => !FIGURE_FILE.test(name));
  const figures = run.files
    .filter((name) => FIGURE_FILE.test(name) && name.endsWith(".svg"))
    .map((name) =>
      html(
        "li",
        { class: "files" },
        html("span", {}, name.replace(FIGURE_FILE, "$1").replaceAll("-", " ").replace("emr", "EMR")),
        fileLink(run, name, "SVG"),
        fileLink(run, name.replace(/svg$/, "csv"), "CSV"),
      ),
    );
  const files = html("p", { class: "files" }, ...others.map((name) => fileLink(run, name)));
  if (figures.length === 0) return [files];
  return [files, html("h3", {}, "Figures"), html("ul", { class: "figures" }, ...figures)];
}

/** @param {RunSummary} run */
export function runActions(run) {
  const row = html("div", { class: "row actions" });
  if (RESUMABLE.includes(run.status)) {
    const resume = html("button", { class: "resume", "data-changes": "" }, "Resume");
    const abort = html("button", { class: "abort", "data-changes": "" }, "Abort");
    resume.addEventListener("click", async () => {
      if (await act("POST", `/api/runs/${run.run}/resume`)) update({ tab: "operate" });
    });
    onSecondTap(abort, () => act("POST", `/api/runs/${run.run}/abort`));
    row.append(resume, abort);
  }
  if (run.status !== "running") row.append(fileLink(run, "report.html", "Report"));
  return row;
}
