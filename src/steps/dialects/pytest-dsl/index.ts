import type { Definer } from "../../../runner/registry/library.js";
import { block, sending } from "../phrases.js";

const EXAMPLE = `url: /users/7
captures:
  name: ["jsonpath", "$.name"]
asserts:
  - ["status", "eq", 200]`;

export function define({ step }: Definer): void {
  step(
    "HTTP request <yaml>",
    sending(
      "Sends the request in a YAML block, checks its asserts and stores its captures.",
      `HTTP request${block(EXAMPLE)}`,
      {
        reads: { yaml: "as typed" },
      },
    ),
    async function (yaml) {
      await (await import("./block.js")).runBlock(this, yaml);
    },
  );
}
