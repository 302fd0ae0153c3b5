// Other people's programs, for the tests in this folder. Where one cannot be had, its tests count as skipped.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { test } from "uvu";

const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "specrun-tests");

export const execute = promisify(execFile);

export interface Program {
  folder: string;
  /** Why it cannot be had. */
  missing?: string;
}

/** A program that the system has. Its `folder` is the one on the PATH. */
export function onPath(name: string): Program {
  const folder = (process.env.PATH ?? "").split(delimiter).find((each) => existsSync(join(each, name)));
  return folder ? { folder } : { folder: "", missing: `${name} is not on the PATH` };
}

/** A package such as `etcd` or `nodejs=24`, installed on first use. Its commands are in `bin` under its `folder`. */
export async function fromCondaForge(name: string, platform?: string): Promise<Program> {
  try {
    const folder = await cached(
      [name, platform]
        .join(" ")
        .trim()
        .replace(/[^\w.]+/g, "-"),
      async (draft) => {
        const { missing } = onPath("micromamba");
        if (missing) throw new Error(missing);
        const flags = ["--yes", "--quiet", "--channel", "conda-forge", ...(platform ? ["--platform", platform] : [])];
        await execute("micromamba", ["create", ...flags, "--prefix", draft, name], { timeout: 400_000 });
      },
    );
    return { folder };
  } catch (error) {
    return { folder: "", missing: `${name} cannot be installed: ${(error as Error).message.replace(/\s+/g, " ")}` };
  }
}

/** A folder that `make` fills once. A link names it when it is whole, so test files may ask at the same time. */
export async function cached(name: string, make: (folder: string) => Promise<void>) {
  const link = join(cache, name);
  if (existsSync(link)) return link;
  mkdirSync(cache, { recursive: true });
  const parent = mkdtempSync(`${link}.`);
  try {
    await make(join(parent, name));
    if (!existsSync(link)) rmSync(link, { force: true });
    symlinkSync(join(parent, name), link, "junction");
  } catch (error) {
    rmSync(parent, { recursive: true, force: true });
    if (!existsSync(link)) throw error;
  }
  return link;
}

/** uvu's `test` if all the programs are there. Otherwise each test is skipped, and says why. */
export function testWith(...programs: Program[]): (name: string, body: () => unknown) => void {
  const missing = programs.find((program) => program.missing)?.missing;
  return (name, body) => {
    if (!missing) return test(name, async () => void (await body()));
    console.log(`skip ${name}: ${missing}`);
    test.skip(name);
  };
}
