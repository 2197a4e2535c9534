// The workers that replay a run: to find a shape or its source, or to make a file.

import { Client, about } from "./client.js";

/** @import { Project } from "../store/project.js" */

/** @type {Client | undefined} */
let client;
/**
 * The run that the worker keeps the shapes of.
 * @type {Project | undefined}
 */
let viewed;

/**
 * A replay stops at the frame that is asked about, so it ends even if the program doesn't.
 * @param {Project} project
 * @param {{ about: "pixel" | "caret" | "file", frame: number } & Record<string, unknown>} inquiry
 */
export async function inquire(project, inquiry) {
  // A download has its own worker, so that it outlasts an edit.
  if (inquiry.about === "file") {
    const own = new Client();
    return ask(own, project, inquiry).finally(() => own.terminate());
  }
  if (client?.isBusy && viewed !== project) forget();
  const [asked, isViewed] = [(client ??= new Client()), viewed === project];
  viewed = project;
  return ask(asked, isViewed ? undefined : project, inquiry).catch((error) => {
    if (client === asked) forget();
    throw error;
  });
}

/** @param {Client} client @param {Project | undefined} toView @param {object} inquiry */
async function ask(client, toView, inquiry) {
  const viewing = toView && client.ask(about("view", toView));
  const answer = client.ask({ request: { kind: "inquire", inquiry }, attachments: [] });
  return (await Promise.all([answer, viewing]))[0];
}

function forget() {
  client?.terminate();
  [client, viewed] = [undefined, undefined];
}
