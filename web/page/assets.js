// The site's own files. Nothing is ever fetched from anywhere else.

/** The script's address ends in the build's hash, so that no cache mixes the files of two builds. */
const { search } = new URL(import.meta.url);

/** @param {string} path */
export const assetUrl = (path) => new URL(path + search, import.meta.url).href;

/** @param {string} path */
export async function fetchAsset(path) {
  const response = await fetch(assetUrl(path)).catch(() => undefined);
  if (!response?.ok) throw new Error(`${path} couldn't be loaded`);
  return response;
}
