import type { Command } from "./command.js";

/** Each is loaded only when it is used. */
export const COMMANDS: Record<string, [summary: string, load: () => Promise<{ command: Command }>]> = {
  run: ["Run specs. This is what happens when no command is named", () => import("./commands/run.js")],
  check: ["Find mistakes in specs, and send nothing", () => import("./commands/check.js")],
  audit: ["Show what the specs would miss, and write the checks", () => import("./commands/audit.js")],
  list: ["List specs, scenarios and tags", () => import("./commands/list.js")],
  steps: ["Show the known steps", () => import("./commands/steps.js")],
  format: ["Tidy specs and concepts", () => import("./commands/format.js")],
  init: ["Start a new project", () => import("./commands/init.js")],
  import: [
    "Turn a curl command, an OpenAPI file or a Postman collection into specs",
    () => import("./commands/import.js"),
  ],
  api: ["Call and serve the endpoints of a catalog", () => import("./commands/api.js")],
  merge: ["Join the results of shards", () => import("./commands/merge.js")],
  lsp: ["Start the language server, for editors", () => import("./commands/lsp.js")],
};
