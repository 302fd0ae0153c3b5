import { isObject, type Json, memberOf, textOf } from "../base/data/json.js";
import { parseYaml } from "../base/data/parse-yaml.js";
import { Failure } from "../base/problems/failure.js";
import { nearest } from "../base/problems/nearest.js";
import { startOf } from "../base/problems/problem.js";
import { quote } from "../base/words.js";
import type { ProjectFiles } from "./files.js";
import type { Property } from "./properties.js";

/** What a client has in pytest-dsl, but not here. They are plain values, for the dialect to read. */
const PYTEST_DSL_KEYS = ["session", "retry", "name"];

/** A `--yaml-vars` file as the properties that say the same. */
export async function readYamlVars(path: string, files: ProjectFiles): Promise<Property[]> {
  const name = files.display(path);
  const span = startOf(name);
  const properties: Property[] = [];
  const entriesOf = (value: Json, what: string): [string, Json][] => {
    if (value === null || isObject(value)) return Object.entries(value ?? {});
    throw new Failure(`${what} must be a list of "name: value" lines`, { span, hint: "Check its indentation." });
  };
  const add = (key: string, value: Json): void => {
    if (value !== null) properties.push({ key: key.normalize(), value: textOf(value), span });
    if (isObject(value)) for (const [inner, item] of Object.entries(value)) add(`${key}.${inner}`, item);
  };
  const addClient = (client: string, settings: Json): void => {
    const prefix = `client.${client}.`;
    for (const [key, value] of entriesOf(settings, `The client ${client}`)) {
      if (PYTEST_DSL_KEYS.includes(key)) add(`http_clients.${client}.${key}`, value);
      else if (key === "proxies") add(`${prefix}proxy`, memberOf(value, "https") ?? memberOf(value, "http") ?? null);
      else if (key !== "headers" && key !== "auth") add(prefix + key, value);
      else
        for (const [inner, item] of entriesOf(value, `${client}'s ${key}`))
          add(`${prefix}${key === "auth" ? key : "header"}.${inner}`, item);
    }
  };

  for (const [key, value] of entriesOf(await parseYaml(files.readText(path), name), name)) {
    if (key === "variables") for (const [variable, item] of entriesOf(value, key)) add(variable, item);
    else if (key === "http_clients")
      for (const [client, settings] of entriesOf(value, key)) addClient(client, settings);
    else {
      const near = isObject(value) && nearest(key, ["http_clients", "variables"], 0.2);
      // As a variable it would leave the clients or the values unset, without a word.
      if (near) {
        const hint = `Did you mean ${quote(near)}? A variable of this name goes under "variables".`;
        throw new Failure(`${name} has the unknown section ${quote(key)}`, { span, hint });
      }
      add(key, value);
    }
  }
  return properties;
}
