// The menu that saves the picture as a file.

import { find, hangMenu, part, saveFile } from "./dom.js";
import { complain } from "./notice.js";
import * as player from "./player.js";

const opener = find("download", HTMLButtonElement);
const menu = part("formats");
let isBusy = false;

/** @param {() => string} stem What the files are called after. */
export function start(stem) {
  player.events.addEventListener("change", enable);
  hangMenu(menu, opener);
  for (const button of menu.querySelectorAll("button")) {
    button.onclick = async () => {
      isBusy = true;
      enable();
      await download(stem(), button.value).catch(complain("make the file"));
      isBusy = false;
      enable();
    };
  }
}

function enable() {
  opener.disabled = !player.shown;
  opener.ariaBusy = `${isBusy}`;
  for (const button of menu.querySelectorAll("button")) button.disabled = isBusy;
}

/** @type {(stem: string, format: string) => Promise<void>} */
async function download(stem, format) {
  if (!player.shown) return;
  const { frame, pictures } = player.shown;
  const isOneOfMany = pictures.frames > 1 && format !== "gif";
  const number = isOneOfMany ? `_${`${frame + 1}`.padStart(4, "0")}` : "";
  saveFile(`${stem}${number}.${format}`, await pictures.file(frame, format));
}
