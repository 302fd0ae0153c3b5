import { single } from "../../../base/paths/found.js";
import { matchText } from "../../../base/paths/match.js";
import { Failure } from "../../../base/problems/failure.js";
import type { Response } from "../../../http/response.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { recordedResponse } from "../../placeholders.js";
import { byHeader } from "../../subjects/find.js";
import { byGPath } from "../../subjects/gpath.js";
import { chosen } from "../arguments.js";
import { firstOf, isPresent } from "../checks.js";
import { stateOf } from "./consumer.js";
import { CONFIG } from "./settings.js";

type Macro = (scenario: Scenario, argument: string) => string | Promise<string>;

function recorded(scenario: Scenario, argument: string): [Response, string] {
  const [key = "", part] = argument.split(/->(.*)/s);
  if (part?.trim()) return [recordedResponse(scenario, key.trim()), part.trim()];
  throw new Failure(`${argument} does not say what to read from the response`, {
    hint: "Write it like {{response::list->books[0].id}}.",
  });
}

const body: Macro = async (scenario, argument) => {
  const [response, path] = recorded(scenario, argument);
  const found = await byGPath(response.content, path, stateOf(scenario).formats.get(response));
  isPresent(found, true);
  return matchText(single(found));
};

const header: Macro = (scenario, argument) => {
  return matchText(single(firstOf(byHeader(...recorded(scenario, argument)))));
};

const value: Macro = (scenario, name) => scenario.value(name.trim());

const vars: Macro = (scenario, typed) => {
  const name = typed.trim();
  const known = [name, `vars.${name}`, `${CONFIG}vars.${name}`].find((each) => scenario.scope.lookup(each));
  return scenario.value(known ?? name);
};

/** The library has only English, so the locale after the comma changes nothing. */
const faker: Macro = async ({ scope }, argument) => {
  const seed = scope.nextSeed();
  const [kind = ""] = argument.split(",");
  return (await import("../../../language/expression/fake.js")).fake(kind, undefined, seed);
};

const MACROS = { response: body, "response.body": body, "response.headers": header, vars, cache: value, faker };

/** `{{name::argument}}`. A third part, as in `{{name::argument::key}}`, also stores the result. */
export async function macroValue(scenario: Scenario, macro: string): Promise<string | undefined> {
  const [, name, argument = "", key] = /^\{\{([\w.]+)::(.*?)(?:::([\w.-]+))?\}\}$/s.exec(macro) ?? [];
  if (!name) return undefined;
  const text = await chosen(name, MACROS, "a macro")(scenario, argument);
  if (key) scenario.store(key, text);
  return text;
}
