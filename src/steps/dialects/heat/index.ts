import type { Definer } from "../../../runner/registry/library.js";
import { Presence } from "../../../runner/scenario/presence.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { pathValue, recordedPathValue } from "./path.js";
import { today } from "./today.js";
import { outputOf, preloaded, systemProperty } from "./values.js";
import { callWireMock } from "./wiremock.js";

type Resolve = (
  scenario: Scenario,
  ...parts: (string | undefined)[]
) => string | undefined | Promise<string | undefined>;

const PLACEHOLDERS: readonly [RegExp, Resolve][] = [
  [/^path\[(.*)\]$/s, pathValue],
  [/^response\[([^\]]*)\]\.path\[(.*)\]$/s, recordedPathValue],
  [/^preload[[(](.*?)[\])](?:\.get\((.*)\))?$/s, preloaded],
  [/^wiremock\[(.*?)\]\.get\((.*)\)$/s, preloaded],
  [/^wiremock\[(.*?)\]\.(.*)$/s, callWireMock],
  [/^getStep\((\d+)\)\.getOutputParam\((.*)\)$/s, outputOf],
  [/^SysProp\[([^,]*)(?:,(.*))?\]$/s, systemProperty],
  [/^TODAY([+-]\d+)?(?:_(?:.*_)?(.*))?$/s, (_, days, format) => today(Number(days ?? 0), format)],
  [
    /^((?:Not)?Present)$/,
    (_, name = "") => {
      throw new Presence(name, name === "Present");
    },
  ],
];

export function define({ placeholder }: Definer): void {
  placeholder(function (name) {
    for (const [pattern, resolve] of PLACEHOLDERS) {
      const match = pattern.exec(name);
      if (match) return resolve(this, ...match.slice(1));
    }
    return undefined;
  });
}
