// The divider between the code and the picture, and the choice of dark or light.

import { clamp, part } from "#viewer/dom.js";

const THEME_KEY = "gfxc/theme";
const KEY_STEP = 0.04;

function startDivider() {
  const [divider, panes] = [part("divider"), part("panes")];
  const isStacked = () => getComputedStyle(panes).flexDirection !== "row";
  const currentShare = () => Number(getComputedStyle(panes).getPropertyValue("--share"));
  /** @param {number} wanted The code's share of the room. */
  const setShare = (wanted) => {
    const share = clamp(wanted, 0.15, 0.85);
    panes.style.setProperty("--share", `${share}`);
    divider.ariaValueNow = `${Math.round(100 * share)}`;
  };
  divider.onpointerdown = ({ pointerId }) => divider.setPointerCapture(pointerId);
  divider.onpointermove = ({ pointerId, clientX, clientY }) => {
    if (!divider.hasPointerCapture(pointerId)) return;
    const { left, bottom, width, height } = panes.getBoundingClientRect();
    setShare(isStacked() ? (bottom - clientY) / height : (clientX - left) / width);
  };
  divider.onkeydown = ({ key }) => {
    if (key.startsWith("Arrow")) setShare(currentShare() + (/Right|Up/.test(key) ? KEY_STEP : -KEY_STEP));
  };
}

function startTheme() {
  const { style } = document.documentElement;
  const system = () => (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
  try {
    style.colorScheme = localStorage.getItem(THEME_KEY) ?? "";
  } catch {
    // The system's theme will do.
  }
  part("theme").onclick = () => {
    const other = (style.colorScheme || system()) === "dark" ? "light" : "dark";
    style.colorScheme = other === system() ? "" : other;
    try {
      localStorage.setItem(THEME_KEY, style.colorScheme);
    } catch {
      // The choice lasts until the page is left.
    }
  };
}

export function start() {
  startDivider();
  startTheme();
}
