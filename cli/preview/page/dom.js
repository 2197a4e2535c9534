// What the parts of the page share. Strings only ever become text nodes, never markup.

/** @type {<T extends HTMLElement>(id: string, type: new () => T) => T} */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

/** @type {(id: string) => HTMLElement} */
export const part = (id) => find(id, HTMLElement);

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
export function make(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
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

/**
 * Makes `work` run one call at a time: calls that come meanwhile lead to just one more.
 * @type {(work: () => Promise<void>) => () => Promise<void>}
 */
export function oneAtATime(work) {
  /** @type {Promise<void> | undefined} */
  let running;
  let isDue = false;
  const drain = async () => {
    try {
      while (isDue) {
        isDue = false;
        await work();
      }
    } finally {
      running = undefined;
    }
  };
  return () => {
    isDue = true;
    return (running ??= drain());
  };
}
