import { join, resolve } from "node:path";
import { Failure } from "../../../base/problems/failure.js";
import { ProjectFiles } from "../../../project/files.js";
import { isTaken } from "../../../project/walk.js";
import { visible } from "../../../report/terminal.js";
import type { Command } from "../command.js";
import { print } from "../output.js";
import { starterFiles } from "../starter-files.js";

export const command: Command = {
  usage: "init [folder]",
  help: "Starts a small project that passes at once, with no network. It overwrites nothing.",
  examples: ["specrun init my-tests"],
  flags: {},
  async run({ positionals }) {
    if (positionals.length > 1)
      throw new Failure("init takes one folder", { hint: "Put quotes around a name with spaces." });
    const files = new ProjectFiles(resolve(positionals[0] ?? "."), process.cwd());
    for (const [name, text] of Object.entries(starterFiles)) {
      const path = join(files.root, name);
      const kept = isTaken(path);
      if (!kept) files.write(path, text);
      print(`${kept ? "Kept   " : "Created"} ${visible(files.display(path))}`);
      if (kept && name === ".gitignore" && !files.readText(path).includes("session.properties")) {
        print("        Add session.properties and reports/ to it: they can hold values from your servers.");
      }
    }
    const specs = files.display(join(files.root, "specs"));
    print(`\nNow run: specrun ${visible(/[^\w./-]/.test(specs) ? `"${specs}/"` : `${specs}/`)}`);
    return 0;
  },
};
