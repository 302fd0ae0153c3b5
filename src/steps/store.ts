import { base64, fromBase64 } from "../base/encodings.js";
import { evaluatePieces } from "../language/expression/evaluate.js";
import { joined } from "../language/expression/pieces.js";
import type { StoreIn } from "../runner/api.js";
import type { StepOptions } from "../runner/registry/definitions.js";
import type { Definer } from "../runner/registry/library.js";

const LASTS: [StoreIn, string][] = [
  ["session", "Stores a value for later scenarios and later runs."],
  ["spec", "Stores a value for the rest of this spec."],
  ["scenario", "Stores a value for the rest of this scenario."],
];

export function storeSteps({ step }: Definer): void {
  const group = "Values and files";
  const about = (help: string, example: string): StepOptions => ({ group, help, example, kind: "local" });
  step(
    "Store <key> <value>",
    about("Stores a value for later steps, scenarios and runs. They use it as ${key}.", '* Store "city" "Oslo"'),
    function (key, value) {
      this.store(key, value, "session");
    },
  );
  for (const [where, help] of LASTS) {
    for (const sign of ["= ", ""] as const) {
      step(
        `Store <key> ${sign}<value> in ${where}`,
        about(help, `* Store "city" ${sign}"Oslo" in ${where}`),
        function (key, value) {
          this.store(key, value, where);
        },
      );
    }
  }
  step(
    "Base64-encode <text> as <key>",
    about("Turns a text into Base64, and stores the result in the session.", '* Base64-encode "Ann" as "packed"'),
    function (text, key) {
      this.store(key, base64(text), "session");
    },
  );
  step(
    "Base64-decode <text> as <key>",
    about("Turns Base64 back into text, and stores the result in the session.", '* Base64-decode "QW5u" as "plain"'),
    function (text, key) {
      this.store(key, fromBase64(text), "session");
    },
  );

  const load = about(
    "Reads a text file, fills in its expressions, and stores the text for this scenario.",
    '* Load from file "resources/user.json" as "user"',
  );
  step("Load from file <path> as <key>", { ...load, reads: { path: "template path" } }, async function (path, key) {
    const pieces = await evaluatePieces(this.files.readText(this.files.resolve(path)), this.scope);
    this.bind(key, { text: joined(pieces), pieces, authored: false, source: "stored" }, "scenario");
  });
  step(
    "Save file <path>",
    {
      group,
      help: "Writes the response's bytes to a file. Folders are created.",
      example: '* Save file "downloads/user.json"',
      kind: "save",
    },
    function (path) {
      if (!this.dryRun) this.files.write(this.files.resolve(path), this.response.bytes);
    },
  );
  step(
    "Append to <path>: <value>",
    about("Adds a line to a file.", '* Append to "downloads/names.txt": "${name}"'),
    function (path, value) {
      this.files.appendLine(this.files.resolve(path), value);
    },
  );
}
