// The control for one parameter: a slider, a tick box, a colour or text.

import { clamp, hexColor, make } from "./dom.js";

/** @import { Parameter } from "./types.js" */
/** @typedef {{ element: HTMLElement, show: (parameter: Parameter, isSet: boolean) => void }} Control */
/** @typedef {(value: string) => void} Choose */
/**
 * @typedef {object} Inputs
 * @property {HTMLInputElement[]} inputs
 * @property {(parameter: Parameter) => void} show
 * @property {(parameter: Parameter) => void} [preview] Called instead while one of them is in use.
 */

/** A float's slider has from this many stops to ten times as many. */
const LEAST_STOPS = 100;

/**
 * `set` is called with no value for the default.
 * @type {(parameter: Parameter, set: (value?: string) => unknown) => Control}
 */
export function makeControl(parameter, set) {
  const { inputs, show, preview } = INPUTS[parameter.kind](parameter, set);
  for (const each of inputs) each.ariaLabel = parameter.name;
  const label = Object.assign(make("span", "name", parameter.name), { title: parameter.name });
  const undo = Object.assign(make("button", "plain", "↺"), { title: `Back to ${parameter.default}` });
  undo.ariaLabel = `Reset ${parameter.name}`;
  undo.onclick = () => set();
  const element = make("div", `control ${parameter.kind}`, label, ...inputs, undo);
  return {
    element,
    show(parameter, isSet) {
      undo.classList.toggle("unset", !isSet);
      // A run's value lags behind the input that is being moved.
      if (inputs.some((each) => each === document.activeElement || each.matches(":active"))) preview?.(parameter);
      else show(parameter);
    },
  };
}

/** @type {(type: string, properties?: object) => HTMLInputElement} */
const input = (type, properties) => Object.assign(make("input", ""), { type, ...properties });

/** @type {(parameter: Parameter, choose: Choose) => Inputs} */
function tickBox(_, choose) {
  const box = input("checkbox");
  box.oninput = () => choose(`${box.checked}`);
  return { inputs: [box], show: ({ value }) => (box.checked = value === "true") };
}

/** @type {(parameter: Parameter, choose: Choose) => Inputs} */
function text(_, choose) {
  const field = input("text", { spellcheck: false });
  field.oninput = () => choose(field.value);
  return { inputs: [field], show: ({ value }) => (field.value = value) };
}

/** @type {(parameter: Parameter, choose: Choose) => Inputs} */
function color(_, choose) {
  const [picker, field] = [input("color"), input("text", { spellcheck: false })];
  /** A browser's picker has no opacity, so that stays as it is. */
  let alpha = "";
  picker.oninput = () => choose((field.value = picker.value + alpha));
  field.onchange = () => choose(field.value);
  /** @param {Parameter} parameter */
  const showColor = ({ rgba }) => {
    const hex = hexColor(rgba ?? [0, 0, 0, 255]);
    [picker.value, alpha] = [hex.slice(0, 7), hex.slice(7)];
  };
  return {
    inputs: [picker, field],
    show(parameter) {
      showColor(parameter);
      field.value = parameter.value;
    },
    preview: (parameter) => document.activeElement === field && showColor(parameter),
  };
}

/** @type {(parameter: Parameter, choose: Choose) => Inputs} */
function number(parameter, choose) {
  const isInt = parameter.kind === "int";
  const [least, most] = parameter.range ?? guessRange(Number(parameter.default), isInt);
  const step = isInt ? 1 : 10 ** Math.floor(Math.log10((most - least || 1) / LEAST_STOPS));
  const [min, max] = isInt ? [Math.ceil(least), Math.floor(most)] : [least, most];
  const slider = input("range", { min: `${min}`, max: `${max}`, step: `${step}` });
  const bounds = parameter.range && { min: `${min}`, max: `${max}` };
  const field = input("number", { ...bounds, step: isInt ? "1" : "any", required: true });
  slider.oninput = () => choose((field.value = `${clamp(slider.valueAsNumber, min, max)}`));
  field.oninput = () => {
    if (!field.validity.valid) return;
    slider.value = field.value;
    choose(isInt && !/^-?\d+$/.test(field.value) ? `${field.valueAsNumber}` : field.value);
  };
  return { inputs: [slider, field], show: ({ value }) => (slider.value = field.value = value) };
}

/**
 * The slider of a number with no range has the default in its middle. Its field takes any number.
 * @type {(value: number, isInt: boolean) => [number, number]}
 */
function guessRange(value, isInt) {
  if (value === 0) return isInt ? [-10, 10] : [-1, 1];
  return value > 0 ? [0, 2 * value] : [2 * value, 0];
}

const INPUTS = { bool: tickBox, string: text, color, int: number, float: number };
