import { single } from "../../../base/paths/found.js";
import { savedText } from "../../../base/paths/match.js";
import type { Definer } from "../../../runner/registry/library.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { responsePart } from "../../placeholders.js";
import { sendLateRequest } from "../bdd-for-all/late-request.js";
import { pathValue, recordedPathValue } from "./path.js";
import { presence } from "./presence.js";
import { keepState, noteRead } from "./state.js";
import { heatSteps } from "./steps.js";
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
  [/^((?:Not)?Present)$/, presence],
];

export function define(definer: Definer): void {
  keepState(definer);
  heatSteps(definer);
  definer.placeholder(async function (name) {
    for (const [pattern, resolve] of PLACEHOLDERS) {
      const match = pattern.exec(name);
      const text = match && (await resolve(this, ...match.slice(1)));
      if (typeof text === "string") return text;
    }
    // specrun's own placeholders are read here too, so that ${Present} knows a null from the text "null".
    if (/^(?:path|header|cookie)\[/.test(name)) await sendLateRequest(this);
    const found = await responsePart(this, name);
    return found && noteRead(this, savedText(single(found)), found);
  });
}
