import { realpathSync, statSync } from "node:fs";
import { basename, delimiter, isAbsolute, join, relative, resolve, sep } from "node:path";

export interface Surroundings {
  folders: readonly string[];
  trusted: boolean;
  /** The setting `specrun.path`. */
  setting: string;
  /** The value of PATH. */
  searchPath: string;
  /** The script of the specrun that the extension carries. */
  bundled?: string;
}

export interface Launch {
  command: string;
  args: string[];
  /** To lay over the environment. */
  env: Record<string, string>;
}

const IN_PACKAGES = join("node_modules", "specrun", "dist", "cli.cjs");
const EXE = process.platform === "win32" ? ".exe" : "";

/**
 * Finds specrun: by the setting, in a folder's node_modules, in the extension, or on the PATH.
 * Until the workspace is trusted, nothing that lies in it is used, whichever of these leads there.
 */
export function findSpecrun({ folders, trusted, setting, searchPath, bundled }: Surroundings): Launch | undefined {
  const allowed = (path: string): boolean =>
    trusted || !folders.some((folder) => isInside(folder, path) || isInside(realPath(folder), realPath(path)));
  const usable = (path: string): boolean => isFile(path) && (path === bundled || allowed(path));
  const searched = searchPath.split(delimiter).filter((folder) => isAbsolute(folder) && allowed(folder));
  // On Windows, npm installs a batch file, which cannot be started without a shell. The script lies beside it.
  const installedIn = (folder: string): string[] => [
    join(folder, IN_PACKAGES),
    ...(basename(folder) === ".bin" ? [join(folder, "..", "..", IN_PACKAGES)] : []),
    join(folder, `specrun${EXE}`),
  ];
  const named = resolve(folders[0] ?? "", setting);
  const candidates =
    setting && setting !== "specrun"
      ? /\.(cmd|ps1)$/i.test(named)
        ? installedIn(join(named, ".."))
        : [named]
      : [
          ...folders.map((folder) => join(folder, IN_PACKAGES)),
          ...(bundled && !setting ? [bundled] : []),
          ...searched.flatMap(installedIn),
        ];
  const found = candidates.find(usable);
  if (!found) return undefined;

  const env: Launch["env"] = trusted ? {} : { PATH: searched.join(delimiter) };
  if (!/\.c?js$/.test(realPath(found))) return { command: found, args: [], env };
  // VS Code can stand in for Node. A project's own specrun gets the Node that its commands get.
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  const ownIsBest = found === bundled && (major > 20 || (major === 20 && minor >= 19));
  const node = ownIsBest ? undefined : searched.map((folder) => join(folder, `node${EXE}`)).find(usable);
  return node
    ? { command: node, args: [realPath(found)], env }
    : { command: process.execPath, args: [realPath(found)], env: { ...env, ELECTRON_RUN_AS_NODE: "1" } };
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
