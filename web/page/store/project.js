// A program, the files beside it, and all else that decides what it draws. One never changes.

/** @import { Bytes } from "../driver/protocol.js" */

/**
 * @typedef {{ name: string, contents: string | Bytes }} ProjectFile
 *
 * @typedef {object} Project
 * @property {ProjectFile[]} files The program is the first.
 * @property {string} seed
 * @property {Record<string, string>} parameters
 * @property {string[]} arguments
 * @property {string} input
 *
 * @typedef {{ name: string, text: string } | { name: string, data: string }} StoredFile
 * @typedef {Omit<Project, "files"> & { files: StoredFile[] }} Stored Version 1 of the stored form.
 */

const MOST_FILES = 200;
const LARGEST_SEED = 2n ** 64n - 1n;

/** @type {(files: ProjectFile[]) => Project} */
export const newProject = (files) => ({ files, seed: "1", parameters: {}, arguments: [], input: "" });

/** @param {Project} project */
export const programName = (project) => project.files[0]?.name ?? "";

/** @param {string} name */
export const stemOf = (name) => name.replace(/^.*\//s, "").replace(/\.[^.]*$/, "");

/** @type {(project: Project, name: string) => string | undefined} */
export function textOf(project, name) {
  const contents = project.files.find((file) => file.name === name)?.contents;
  return typeof contents === "string" ? contents : undefined;
}

/**
 * Adds a file, or replaces the one of that name.
 * @type {(project: Project, file: ProjectFile) => Project}
 */
export function withFile(project, file) {
  const files = project.files.map((known) => (known.name === file.name ? file : known));
  if (!files.includes(file)) files.push(file);
  if (files.length > MOST_FILES) throw new Error(`a sketch can have at most ${MOST_FILES} files`);
  return { ...project, files };
}

/** @param {string} text */
export const isSeed = (text) => /^\d{1,20}$/.test(text) && BigInt(text) <= LARGEST_SEED;

/**
 * The form that links and saved sketches share. They differ in what stands for a file's bytes.
 * @type {(project: Project, dataOf: (bytes: Bytes) => string) => Stored}
 */
export const toStored = ({ files, seed, parameters, arguments: words, input }, dataOf) => ({
  files: files.map(({ name, contents }) =>
    typeof contents === "string" ? { name, text: contents } : { name, data: dataOf(contents) },
  ),
  seed,
  parameters,
  arguments: words,
  input,
});

/**
 * Anyone may have written what is stored, so nothing about it is taken on trust.
 * @type {(stored: unknown, bytesOf: (data: string) => Bytes | Promise<Bytes>) => Promise<Project>}
 */
export async function fromStored(stored, bytesOf) {
  const { files, seed = "1", parameters = {}, arguments: words = [], input = "" } = Object(stored);
  const areTexts = (/** @type {unknown} */ list) => Array.isArray(list) && list.every((each) => typeof each === "string");
  const isWellFormed =
    Array.isArray(files) &&
    files.length <= MOST_FILES &&
    files.every((file) => areTexts([file?.name, file?.text ?? file?.data])) &&
    new Set(files.map(({ name }) => name)).size === files.length &&
    areTexts([files[0]?.text, seed, input]) &&
    isSeed(seed) &&
    areTexts(words) &&
    !Array.isArray(parameters) &&
    typeof parameters === "object" &&
    areTexts(parameters && Object.values(parameters));
  if (!isWellFormed) throw new Error("it doesn't hold a sketch");
  const loaded = files.map(async ({ name, text, data }) => ({ name, contents: text ?? (await bytesOf(data)) }));
  return { files: await Promise.all(loaded), seed, parameters, arguments: words, input };
}
