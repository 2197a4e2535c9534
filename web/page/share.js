// The Share button.

import { copyText, find, part } from "#viewer/dom.js";
import { complain } from "#viewer/notice.js";
import * as session from "./session.js";
import { toFragment } from "./store/link.js";

/** Some mail and chat programs cut a longer link. */
const SAFE_LENGTH = 8000;

async function share() {
  const { project } = session;
  const { fragment, leftOut } = await toFragment(project);
  if (project !== session.project) return;
  session.showLink(fragment);
  part("link").textContent = location.href;
  const warnings = [
    leftOut.length > 0 && `Too large for a link, so send separately: ${leftOut.join(", ")}.`,
    fragment.length > SAFE_LENGTH && "The link is long, and some mail and chat programs may cut it.",
  ];
  part("link-warning").textContent = warnings.filter(Boolean).join(" ");
  find("sharing", HTMLDialogElement).showModal();
  await copy();
}

async function copy() {
  part("link-status").textContent = (await copyText(part("link"))) ? "The link is copied" : "Copy this link";
}

export function start() {
  part("share").onclick = () => share().catch(complain("share this sketch"));
  part("copy-link").onclick = copy;
}
