import type { Command } from "../command.js";

export const command: Command = {
  usage: "lsp",
  help: "Starts the language server, on standard input and output. An editor runs this for you.",
  examples: ["specrun lsp --stdio"],
  flags: {
    stdio: { help: "Changes nothing, since this is the only way that it talks. Many editors pass it" },
    // vscode-languageserver reads this one itself, and ends when that process has.
    clientProcessId: { value: "ID" },
    // The server starts itself with this one, to load step code where it can do no harm.
    "describe-step-code": {},
    // And with this one, to run tests for the editor.
    "run-for-editor": {},
  },
  async run(args) {
    if (args.has("describe-step-code")) return (await import("../../editor/step-code.js")).describeStepCode();
    if (args.has("run-for-editor")) return (await import("../../editor/testing/worker.js")).work();
    return (await import("../../editor/server.js")).serve();
  },
};
