// Asking the user something, or telling them.

import { find, part } from "#viewer/dom.js";

const dialog = find("question", HTMLDialogElement);
const field = find("answer", HTMLInputElement);

/** @type {(text: string, action?: string, value?: string) => Promise<boolean>} */
function show(text, action, value) {
  part("question-text").textContent = text;
  part("agree").textContent = action ?? "OK";
  part("refuse").hidden = !action;
  field.hidden = field.disabled = value === undefined;
  field.value = value ?? "";
  dialog.returnValue = "";
  dialog.showModal();
  field.setSelectionRange(0, field.value.lastIndexOf("."));
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes"), { once: true });
  });
}

/** @type {(text: string) => Promise<unknown>} */
export const tell = (text) => show(text);

/** @type {(text: string, action: string) => Promise<boolean>} */
export const confirmTo = (text, action) => show(text, action);

/** @type {(text: string, action: string, value: string) => Promise<string | undefined>} */
export const askFor = async (text, action, value) => ((await show(text, action, value)) ? field.value.trim() : undefined);

for (const each of document.querySelectorAll("dialog")) {
  for (const button of each.querySelectorAll("[data-close]")) button.addEventListener("click", () => each.close());
  // A dialog's contents cover it, so only its backdrop is the dialog itself.
  each.addEventListener("pointerdown", ({ target }) => target === each && each.close());
}
