import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { Failure } from "../../../base/problems/failure.js";
import { limits } from "../../../base/problems/limits.js";
import { choiceHint } from "../../../base/problems/nearest.js";
import { type Problem, warningAt } from "../../../base/problems/problem.js";
import { count, quote, showSize } from "../../../base/words.js";
import { decodeText } from "../../../project/decode.js";
import { ProjectFiles } from "../../../project/files.js";
import { visible } from "../../../report/terminal.js";
import { entriesOf, type Imported, type Importer, type InputFile } from "../../import/model.js";
import { printedSpec } from "../../import/printed.js";
import { writeProject } from "../../import/project.js";
import { refuseOtherFormat } from "../../workspace/other-formats.js";
import type { Command } from "../command.js";
import { print, printProblems } from "../output.js";

const IMPORTERS: Record<string, () => Promise<Importer>> = {
  curl: async () => (await import("../../import/curl/import.js")).importCurl,
  openapi: async () => (await import("../../import/openapi.js")).importOpenApi,
  postman: async () => (await import("../../import/postman/import.js")).importPostman,
};

export const command: Command = {
  usage: "import curl|openapi|postman FILE",
  help: "Prints a spec made from FILE, which may be a web address, or - for standard input. What cannot be converted is listed, and becomes a step that fails.",
  examples: [
    "specrun import curl request.txt",
    "specrun import openapi openapi.yaml --out my-tests",
    "specrun import openapi http://localhost:3000/swagger.json --out my-tests",
    "specrun import postman shop.json --environment staging.json --out my-tests",
  ],
  flags: {
    out: { short: "o", value: "FOLDER", help: "Write a project, or add to one. No file is overwritten" },
    environment: {
      short: "e",
      value: "FILE",
      help: "A Postman environment. Can be repeated, and the first one becomes the default",
    },
    env: { value: "FILE" },
    globals: { short: "g", value: "FILE", help: "Postman's global variables" },
    data: { short: "d", value: "FILE", help: "A CSV or JSON file with a row for each run of a Postman collection" },
  },
  async run(args) {
    const [kind = "", file, ...extra] = args.positionals;
    const load = Object.hasOwn(IMPORTERS, kind) ? IMPORTERS[kind] : undefined;
    if (!load) {
      refuseOtherFormat(file ?? kind);
      const message = kind ? `${quote(kind)} is not a kind of file that can be imported` : "Say what to import";
      throw new Failure(message, { hint: choiceHint(kind, Object.keys(IMPORTERS)) });
    }
    if (file === undefined || extra.length) {
      throw new Failure(`import ${kind} takes one file`, {
        hint: `Save the text in a file and name that, or name - to read standard input.`,
      });
    }
    const stray = kind !== "postman" && args.names().find((name) => name !== "out");
    if (stray) throw new Failure(`--${stray} is only for import postman`, { hint: "Leave it out." });

    const out = args.value("out");
    const files = new ProjectFiles(resolve(out ?? "."), process.cwd());
    const [globals, data] = [args.value("globals"), args.value("data")];
    const convert = async (source: InputFile): Promise<Imported> => {
      try {
        return await (await load())(source, {
          files,
          asProject: out !== undefined,
          environments: [...args.values("environment"), ...args.values("env")].map((each) => sourceOf(files, each)),
          globals: globals === undefined ? undefined : sourceOf(files, globals),
          data: data === undefined ? undefined : sourceOf(files, data),
        });
      } catch (error) {
        if (error instanceof Failure) refuseOtherFormat(source.name, { text: source.text, kind });
        throw error;
      }
    };
    const imported = /^https?:\/\//i.test(file)
      ? await (await import("../../import/download.js")).withDownload(
          file,
          existsSync(files.root) ? files.root : files.cwd,
          convert,
        )
      : await convert(file === "-" ? await standardInput() : sourceOf(files, file));

    const warnings = [...files.takeWarnings(), ...(imported.warnings ?? [])];
    if (out === undefined) process.stdout.write(await printedSpec(imported));
    else warnings.push(...(await write(imported, files)));
    const todos = todosOf(imported);
    printProblems([...warnings, ...todos]);
    if (todos.length) {
      const total = `${count(todos.length, "thing")} could not be converted.`;
      process.stderr.write(`${total} Look for the steps that start with "To do": they fail until they are replaced.\n`);
    }
    return 0;
  },
};

function sourceOf(files: ProjectFiles, typed: string): InputFile {
  const path = resolve(typed);
  return { name: files.display(path), path, text: files.readVerbatim(path) };
}

async function standardInput(): Promise<InputFile> {
  if (process.stdin.isTTY) {
    const keys = process.platform === "win32" ? "Ctrl+Z and Enter" : "Ctrl+D";
    process.stderr.write(`Paste the text, then press Enter and ${keys}.\n`);
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    if (size > limits.fileSize)
      throw new Failure(`The input is larger than the limit of ${showSize(limits.fileSize)}`, { hint: "Split it." });
    chunks.push(chunk);
  }
  return { name: "stdin", text: decodeText(Buffer.concat(chunks), "The input").text };
}

async function write(imported: Imported, files: ProjectFiles): Promise<Problem[]> {
  const { written, warnings } = await writeProject(imported, files);
  for (const { path, outcome } of written) print(`${outcome.padEnd(9)} ${visible(files.display(path))}`);
  if (written.some(({ outcome }) => outcome === "Kept"))
    print(
      "\nA file that was kept differs from this import. To get the new one, move the old one away and import again.",
    );
  const specs = files.display(resolve(files.root, "specs"));
  print(`\nNow run: specrun ${visible(/[^\w./-]/.test(specs) ? `"${specs}/"` : `${specs}/`)}`);
  return warnings;
}

/** One that many scenarios inherit is listed once. */
function todosOf({ specs }: Imported): Problem[] {
  const todos = specs.flatMap(entriesOf).filter((entry) => entry.kind === "todo");
  const distinct = new Map(todos.map((each) => [JSON.stringify([each.what, each.span]), each]));
  return [...distinct.values()].map(({ what, span }) => warningAt(span, what));
}
