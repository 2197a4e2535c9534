import * as fs from "node:fs";
import * as path from "node:path";

/**
 * The absolute path of the program that `gfxc.path` names, if there is one.
 *
 * A bare name is sought on the PATH, and then where Cargo installs, which an editor started from
 * the desktop often lacks on its PATH. It is never sought in the workspace, which may be untrusted.
 */
export function locate(setting: string, home: string, env: NodeJS.ProcessEnv): string | undefined {
  const name = setting.replace(/^~(?=[/\\])/, () => home);
  const cargo = path.join(env.CARGO_HOME ?? path.join(home, ".cargo"), "bin");
  const folders = [...(env.PATH ?? "").split(path.delimiter), cargo];
  const places = name === path.basename(name) ? folders.map((at) => path.join(at, name)) : [name];
  return places
    .filter((place) => path.isAbsolute(place))
    .flatMap((place) => (process.platform === "win32" ? [`${place}.exe`, place] : [place]))
    .find(isProgram);
}

function isProgram(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
