import type { Definer } from "../../../runner/registry/library.js";
import { block, sending } from "../phrases.js";

const EXAMPLE = `url: /users/7
captures:
  name: ["jsonpath", "$.name"]
asserts:
  - ["status", "eq", 200]`;

/** The keys under `captures:`. A block that is skipped cannot be read as YAML, since its values may be missing. */
function capturedNames(yaml: string): string[] {
  const [, indent = "", inline = "", lines = ""] = /^( *)captures:(.*)((?:\n(?:\1 .*)?)*)/m.exec(yaml) ?? [];
  const own = /\n( +)[^\s#]/.exec(lines)?.[1] ?? indent;
  const keys = new RegExp(`(?:\\n${own}|[{,] *)["']?([^\\s"':,#{}[\\]]+)["']? *:`, "g");
  return [...(inline + lines).matchAll(keys)].map(([, name = ""]) => name);
}

export function define({ step }: Definer): void {
  step(
    "HTTP request <yaml>",
    sending(
      "Sends the request in a YAML block, checks its asserts and stores its captures.",
      `HTTP request${block(EXAMPLE)}`,
      {
        reads: { yaml: "as typed" },
        stores: capturedNames,
      },
    ),
    async function (yaml) {
      await (await import("./block.js")).runBlock(this, yaml);
    },
  );
}
