// A line of news that goes away by itself.

import { part, reason } from "./dom.js";

const NOTICE_MS = 5000;

/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;

/** @type {(text: string, tone?: "error") => void} */
export function notify(text, tone) {
  const notice = part("notice");
  notice.textContent = text;
  notice.classList.toggle("error", tone === "error");
  notice.hidden = false;
  clearTimeout(timer);
  timer = setTimeout(() => (notice.hidden = true), NOTICE_MS);
}

/**
 * A handler for the failure to do `what`. Work that was called off is no failure.
 * @type {(what: string) => (error: unknown) => void}
 */
export const complain = (what) => (error) => {
  const isCalledOff = error instanceof DOMException && error.name === "AbortError";
  if (!isCalledOff) notify(`Can't ${what}: ${reason(error)}`, "error");
};
