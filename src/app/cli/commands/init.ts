import { join, resolve } from "node:path";
import { Failure } from "../../../base/problems/failure.js";
import { listed } from "../../../base/words.js";
import { ProjectFiles } from "../../../project/files.js";
import { isTaken } from "../../../project/walk.js";
import { visible } from "../../../report/terminal.js";
import type { Command } from "../command.js";
import { print } from "../output.js";
import { PRIVATE_FILES, PROPERTIES, starterFiles } from "../starter-files.js";

const URL_HINT = "Write it like: specrun init my-tests --url http://localhost:8080/health";

/** No message quotes it, since it may hold a password. */
function addressOf(typed: string): URL {
  const isLocal = /^(localhost|[\d.]+|\[.*\]|[^/]*:(?!443\b)\d+)(?=$|[:/])/i.test(typed);
  const whole = typed.includes("://") ? typed : `${isLocal ? "http" : "https"}://${typed}`;
  const url = URL.canParse(whole) && !typed.startsWith("/") ? new URL(whole) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || !/^[\w.:[\]-]+$/.test(url.host))
    throw new Failure("What follows --url is not a web address", { hint: URL_HINT });
  if (!url.username && !url.password) return url;
  throw new Failure("The address holds a user name or a password, which would be written into a shared file", {
    hint: "Leave them out. docs/recipes/sign-in.md shows how to sign in with a password from a .env file.",
  });
}

export const command: Command = {
  usage: "init [folder]",
  help: "Starts a small project that passes at once, or one that calls your own API. It sends and overwrites nothing.",
  examples: ["specrun init my-tests", "specrun init my-tests --url http://localhost:8080/health"],
  flags: { url: { value: "ADDRESS", help: "Write a first spec that calls this address" } },
  async run(args) {
    const { positionals } = args;
    if (positionals.some((each) => /^https?:\/\//i.test(each)))
      throw new Failure("init takes a folder, and an address only after --url", { hint: URL_HINT });
    if (positionals.length > 1)
      throw new Failure("init takes one folder", { hint: "Put quotes around a name with spaces." });
    const files = new ProjectFiles(resolve(positionals[0] ?? "."), process.cwd());
    const typed = args.value("url");
    const url = typed === undefined ? undefined : addressOf(typed.trim());
    for (const [name, text] of Object.entries(starterFiles(url, !isTaken(join(files.root, PROPERTIES))))) {
      const path = join(files.root, name);
      const kept = isTaken(path);
      if (!kept) files.write(path, text);
      print(`${kept ? "Kept   " : "Created"} ${visible(files.display(path))}`);
      if (kept && url && name.endsWith(".spec"))
        print("        So --url has not changed it. Rename it, and run this again.");
      if (!kept || name !== ".gitignore") continue;
      const ignored = files
        .readText(path)
        .split("\n")
        .map((line) => line.trim().replace(/^[*/]+|[*/]+$/g, ""));
      const missing = PRIVATE_FILES.filter((each) => !ignored.includes(each.replace(/\/$/, "")));
      if (missing.length)
        print(`        Add ${listed(missing)} to it, to keep passwords and values from your servers out of git.`);
    }
    const specs = files.display(join(files.root, "specs"));
    print(`\nNow run: specrun ${visible(/[^\w./-]/.test(specs) ? `"${specs}/"` : `${specs}/`)}`);
    return 0;
  },
};
