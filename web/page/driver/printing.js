// How much of a run's printing the page keeps.

const KEPT_CHARACTERS = 64 * 1024;

/**
 * The end of a text that has grown long. It is cut only now and then, so that appending stays cheap.
 * @param {string} text
 */
export const tail = (text) => (text.length > 2 * KEPT_CHARACTERS ? `…${text.slice(-KEPT_CHARACTERS)}` : text);
