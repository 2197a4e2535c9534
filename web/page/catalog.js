// What the build gathered: the languages, the explanations of errors, the gallery and the tutorial.

import { fetchAsset } from "./assets.js";

/** @import { Language } from "./driver/protocol.js" */

/**
 * @typedef {({ name: string, text: string } | { name: string, path: string })[]} Draft
 *   The files of a program that isn't the user's yet. A path leads to one of the site's files.
 * @typedef {{ title: string, caption: string, thumbnail: string | null, draft: Draft }} Example
 * @typedef {{ title: string, markdown: string, draft: Draft }} Step
 *
 * @typedef {object} Catalog
 * @property {(Language & { starter: Draft, examples: Example[] })[]} languages
 * @property {Record<string, string>} explanations By code, in Markdown.
 * @property {Step[]} tutorial
 * @property {Draft} welcome
 */

/** @type {Catalog} */
export const catalog = await (await fetchAsset("catalog.json")).json();

/** @param {string} file */
export const languageOf = (file) =>
  catalog.languages.find(({ extension }) => file.toLowerCase().endsWith(`.${extension}`));

/** @param {string | undefined} id */
export const languageCalled = (id) => catalog.languages.find((language) => language.id === id);
