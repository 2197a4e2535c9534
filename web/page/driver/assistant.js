// The worker for quick questions. No program runs in it, so it always answers.

import { Client, about } from "./client.js";

/** @import { Answers, Bytes, Position } from "./protocol.js" */
/** @import { Project } from "../store/project.js" */

const client = new Client();

/**
 * @template {keyof Answers} Topic
 * @param {Project} project
 * @param {string} file
 * @param {{ about: Topic, at?: Position, rgba?: number[] }} question
 */
export async function assist(project, file, question) {
  const files = project.files.filter(({ contents }) => typeof contents === "string");
  const { value } = await client.ask(about("assist", { ...project, files }, { file, question }));
  return /** @type {Answers[Topic]} */ (value);
}

/**
 * The RGBA bytes of a picture. A browser's own decoder loses the colour of a faint pixel.
 * @type {(png: Bytes) => Promise<Bytes>}
 */
export const decodePicture = async (png) =>
  (await client.ask({ request: { kind: "decode_picture" }, attachments: [png] })).bytes;

/** @type {(file: Bytes) => Promise<string>} */
export const decodeText = async (file) =>
  `${(await client.ask({ request: { kind: "decode_text" }, attachments: [file] })).value}`;
