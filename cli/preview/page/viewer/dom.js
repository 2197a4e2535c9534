// What the parts of a page share. Strings only ever become text nodes, never markup.

/** @type {<T extends HTMLElement>(id: string, type: new () => T) => T} */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

/** @type {(id: string) => HTMLElement} */
export const part = (id) => find(id, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * Leaves text that is already there alone, so that a selection in it lasts.
 * @type {(element: HTMLElement, text: string) => void}
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @type {(button: HTMLElement, isPressed: boolean) => void} */
export const setPressed = (button, isPressed) => button.setAttribute("aria-pressed", `${isPressed}`);

/** @type {(number: number, noun: string) => string} */
export const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** @type {(error: unknown) => string} */
export const reason = (error) => (error instanceof Error ? error.message : `${error}`);

/** @type {(milliseconds: number) => Promise<void>} */
export const sleep = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

/**
 * Red, green, blue and alpha as `#rrggbbaa`, without the alpha if it is opaque.
 * @type {(rgba: number[]) => string}
 */
export function hexColor(rgba) {
  const channels = rgba.slice(0, rgba[3] === 255 ? 3 : 4);
  return `#${channels.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

/**
 * Makes a popover open under its button, and close at a choice.
 * @type {(menu: HTMLElement, opener: HTMLElement) => void}
 */
export function hangMenu(menu, opener) {
  menu.addEventListener("beforetoggle", () => {
    const { bottom, left, right } = opener.getBoundingClientRect();
    const sides = left < innerWidth / 3 ? `auto auto ${left}px` : `${innerWidth - right}px auto auto`;
    menu.style.inset = `${bottom + 4}px ${sides}`;
  });
  menu.addEventListener("click", () => menu.hidePopover(), { capture: true });
}

/** @type {(name: string, contents: Blob) => void} */
export function saveFile(name, contents) {
  const link = Object.assign(make("a", ""), { download: name, href: URL.createObjectURL(contents) });
  link.click();
  URL.revokeObjectURL(link.href);
}

/**
 * Selects an element's text, and tells whether it could be copied too.
 * @type {(element: HTMLElement) => Promise<boolean>}
 */
export async function copyText(element) {
  getSelection()?.selectAllChildren(element);
  try {
    await navigator.clipboard.writeText(element.textContent ?? "");
    return true;
  } catch {
    // A page that came over plain HTTP has only the old way.
    return document.execCommand("copy");
  }
}

/**
 * Makes `work` run one call at a time: calls that come meanwhile lead to just one more. Each waits
 * only for the turn that answers it, since more may keep coming.
 * @type {(work: () => Promise<void>) => () => Promise<void>}
 */
export function oneAtATime(work) {
  let last = Promise.resolve();
  /** @type {Promise<void> | undefined} */
  let waiting;
  const begin = () => {
    waiting = undefined;
    return work();
  };
  return () => (last = waiting ??= last.then(begin, begin));
}
