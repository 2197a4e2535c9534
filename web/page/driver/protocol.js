// What the page and the WebAssembly module say to each other. The types mirror those in web/src.

/** @import { Parameter } from "#viewer/types.js" */

/**
 * @typedef {{ line: number, column: number }} Position Both count from 1, and a column in characters.
 * @typedef {Position & { end_line: number, end_column: number }} Place
 * @typedef {Place & { file: string }} Location
 * @typedef {Location | { file: string | null, line: null }} MaybeLocation
 *
 * @typedef {object} ProblemText A JSON diagnostic, as docs/cli.md describes it.
 * @property {"error" | "warning"} severity
 * @property {string | null} code
 * @property {string} message
 * @property {(Location & { message: string, primary: boolean })[]} labels
 * @property {string | null} help
 * @property {Location & { replacement: string, title: string } | null} fix
 * @property {(MaybeLocation & { message: string })[]} trace
 * @property {boolean} [is_dead_code]
 * @typedef {ProblemText & MaybeLocation} Problem
 *
 * @typedef {{ is_good: boolean, is_seed_used: boolean, is_cut_short: boolean, problems: Problem[] }} RunReport
 *
 * @typedef {{ kind: "compiled", problems: Problem[], files: string[] }
 *   | { kind: "parameter", parameter: Parameter }
 *   | { kind: "printed", text: string }
 *   | { kind: "picture" }} RunEvent
 * @typedef {{ kind: "reply", value: unknown } | { kind: "refusal" | "panic", why: string } | { kind: "tick" } | RunEvent} Message
 *
 * @typedef {object} Answers What each of the editor's questions gives.
 * @property {{ problems: Problem[], colors: { place: Place, rgba: number[] }[] }} check
 * @property {{ place: Place, items: Completion[] } | null} completion
 * @property {{ place: Place, text: string } | null} hover
 * @property {{ parts: [string, string, string], documentation: string } | null} signature
 * @property {{ place: Place, text: string } | null} color
 * @typedef {{ label: string, kind: string, signature: string | null, documentation: string }} Completion
 *
 * @typedef {object} Language
 * @property {string} id
 * @property {string} name
 * @property {string} extension
 * @property {"none" | "size" | "any"} arguments
 * @property {[string, string][] | null} comments Null if each character is an operation.
 * @property {string[]} keywords
 * @property {string[]} functions
 * @property {string[]} constants
 *
 * @typedef {Uint8Array<ArrayBuffer>} Bytes
 * @typedef {{ request: object, attachments: (string | Bytes)[] }} Request
 */

export {};
