// Errors over the picture, and warnings behind a button.

import { count, make, part, setPressed, setText } from "./viewer/dom.js";

/** @import { State } from "./api.js" */

/**
 * The class for each colour code in a report.
 * @type {Record<string, string | undefined>}
 */
const TONES = {
  31: "error",
  33: "warning",
  36: "hint",
  "38;5;115": "hint",
  "38;5;240": "muted",
  "38;5;246": "muted",
};

/** A run that takes longer than this may be what a warning is about. */
const SLOW_RUN_MS = 500;

/** @type {{ errors: string[], warnings: string[], areWarningsUrgent: boolean }} */
let reports = { errors: [], warnings: [], areWarningsUrgent: false };
/**
 * What the user chose with the button, if anything.
 * @type {boolean | undefined}
 */
let areWarningsOpen;

/** @param {State} state */
export function show({ report, warnings, milliseconds }) {
  const errors = report?.errors ?? [];
  // Under `--deny-warnings` they can be the only reason for a failure.
  const areWarningsUrgent = report ? !report.is_good && errors.length === 0 : milliseconds > SLOW_RUN_MS;
  const next = { errors, warnings, areWarningsUrgent };
  if (JSON.stringify(next) === JSON.stringify(reports)) return;
  if (areWarningsUrgent && !reports.areWarningsUrgent) areWarningsOpen ||= undefined;
  reports = next;
  refresh();
}

function refresh() {
  const { errors, warnings, areWarningsUrgent } = reports;
  const isOpen = areWarningsOpen ?? areWarningsUrgent;
  const cards = [
    ...errors.map((report) => card(report, "error")),
    ...(isOpen ? warnings : []).map((report) => card(report, "warning")),
  ];
  part("reports").replaceChildren(...cards);
  part("reports").hidden = cards.length === 0;
  part("warnings").hidden = warnings.length === 0;
  setText(part("warnings"), count(warnings.length, "warning"));
  setPressed(part("warnings"), isOpen);
}

/** @type {(report: string, severity: string) => HTMLElement} */
function card(report, severity) {
  const [heading = "", ...lines] = report.trimEnd().split("\n").filter(saysSomething);
  const body = lines.length > 0 ? [make("pre", "", ...colored(lines.join("\n")))] : [];
  return make("article", `card ${severity}`, make("h2", "", ...colored(heading)), ...body);
}

/**
 * The less room a report takes, the more of the picture shows.
 * @type {(line: string) => boolean}
 */
const saysSomething = (line) => !/^( *│|─+╯)$/.test(make("p", "", ...colored(line)).textContent ?? "");

/**
 * Every escape character is the reporter's: it shows a program's own as stand-ins.
 * @type {(text: string) => (Node | string)[]}
 */
function colored(text) {
  const [plain = "", ...runs] = text.split("\x1b[");
  const pieces = runs.map((run) => {
    const end = run.indexOf("m");
    const tone = TONES[run.slice(0, end)];
    return tone ? make("span", tone, run.slice(end + 1)) : run.slice(end + 1);
  });
  return [plain, ...pieces];
}

part("warnings").onclick = () => {
  areWarningsOpen = !(areWarningsOpen ?? reports.areWarningsUrgent);
  refresh();
};
