// The panel with a control for each `param`, and the `--set` words that give the same values.

import { makeControl } from "./controls.js";
import { copyText, part, setText } from "./dom.js";

/** @import { Control } from "./controls.js" */
/** @import { Parameter, Run } from "./types.js" */

/** @type {Map<string, { declaration: string, control: Control }>} */
const rows = new Map();
/** @type {(name: string, value?: string) => void} */
let set = () => {};

/** @param {typeof set} setParameter */
export function start(setParameter) {
  set = setParameter;
  part("copy-words").onclick = () => copyText(part("set-words"));
}

export function reset() {
  rows.clear();
  part("controls").replaceChildren();
}

/**
 * Controls last from run to run, so that one can be dragged. They go only after a run that got to
 * its end without them.
 * @param {Run} run
 */
export function show({ parameters, settings, status }) {
  const setting = new Map(Object.entries(settings));
  for (const parameter of parameters) update(parameter, setting.has(parameter.name));
  if (status === "good") keepOnly(parameters);

  const chosen = [...setting].filter(([name]) => rows.has(name));
  const words = chosen.map(([name, value]) => `--set ${forShell(`${name}=${value}`)}`);
  setText(part("set-words"), words.join(" "));
  part("command").classList.toggle("unset", words.length === 0);
  part("parameters").hidden = rows.size === 0;
}

/** @type {(parameter: Parameter, isSet: boolean) => void} */
function update(parameter, isSet) {
  const { name, kind, range } = parameter;
  const declaration = JSON.stringify([kind, parameter.default, range]);
  let row = rows.get(name);
  if (row?.declaration !== declaration) {
    const control = makeControl(parameter, (value) => set(name, value));
    if (row) row.control.element.replaceWith(control.element);
    else part("controls").append(control.element);
    // Someone who edits a default wants to see it, and not what the control said before.
    if (row && isSet) set(name);
    row = { declaration, control };
    rows.set(name, row);
  }
  row.control.show(parameter, isSet);
}

/** @param {Parameter[]} parameters */
function keepOnly(parameters) {
  const names = new Set(parameters.map(({ name }) => name));
  for (const [name, { control }] of rows) {
    if (names.has(name)) continue;
    control.element.remove();
    rows.delete(name);
  }
  const panel = part("controls");
  parameters.forEach(({ name }, index) => {
    const [wanted, there] = [rows.get(name)?.control.element, panel.children[index]];
    if (wanted && wanted !== there) there?.before(wanted);
  });
}

/** @param {string} word */
const forShell = (word) => (/^[\w=.,:/+#-]+$/.test(word) && !word.startsWith("#") ? word : `'${word.replaceAll("'", "'\\''")}'`);
