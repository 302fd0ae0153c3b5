import { isObject, textOf } from "../../../base/data/json.js";
import { tryJson } from "../../../base/data/parse-json.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";

/** What starts the names that `--yaml-vars application.yml` gives. */
export const CONFIG = "bdd-for-all.";

export async function bddSetting({ settings }: Scenario, name: string): Promise<string | undefined> {
  return (await settings.text(name)) ?? settings.text(CONFIG + name);
}

/** The settings `NAME.KEY`, after the entries of the config file's list of maps. */
export async function bddEntries(scenario: Scenario, name: string): Promise<[key: string, value: string][]> {
  const { settings } = scenario;
  const listed = settings.has(CONFIG + name) ? tryJson(await scenario.value(CONFIG + name)) : undefined;
  const entries = [listed].flat().flatMap((map) => (isObject(map) ? Object.entries(map) : []));
  for (const key of settings.namesUnder(`${name}.`))
    entries.push([key.slice(name.length + 1), await scenario.value(key)]);
  return entries.map(([key, value]) => [key, textOf(value)]);
}
