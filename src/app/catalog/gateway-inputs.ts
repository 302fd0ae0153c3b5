import { isUtf8 } from "node:buffer";
import { Inputs } from "../../apis/catalog/caller.js";
import { type Endpoint, hostPlaceholders, placeholdersIn } from "../../apis/catalog/endpoint.js";
import { BadInput } from "../../apis/catalog/field-types.js";
import { isNested, isObject, type Json, type JsonObject, memberOf, textOf } from "../../base/data/json.js";
import { parseJson } from "../../base/data/parse-json.js";
import { messageOf } from "../../base/problems/failure.js";

/** A caller's body. None counts as an object with no fields. */
export function fieldsIn(bytes: Buffer): JsonObject {
  if (!isUtf8(bytes)) throw new BadInput("The body is not UTF-8 text");
  // This also drops a byte order mark.
  const text = bytes.toString().trim();
  let value: Json;
  try {
    value = text ? parseJson(text, "The body") : {};
  } catch (error) {
    throw new BadInput(messageOf(error));
  }
  if (isObject(value)) return value;
  throw new BadInput("The body must be a JSON object");
}

/** An input named like a placeholder fills it. The others stay where the caller put them. */
export function callInputs(endpoint: Endpoint, query: URLSearchParams, body: JsonObject): Inputs {
  const inputs = new Inputs();
  const [path, host] = [placeholdersIn(endpoint.url), hostPlaceholders(endpoint)];
  const fillsPath = (name: string, value: Json): boolean => {
    if (!path.includes(name)) return false;
    if (host.includes(name)) throw new BadInput(`${name} names the backend's host, which only the config may set`);
    if (value === null || isNested(value)) throw new BadInput(`The path parameter ${name} must be text or a number`);
    inputs.path.set(name, textOf(value));
    return true;
  };
  for (const [name, value] of query) if (!fillsPath(name, value)) inputs.query.push([name, value]);
  for (const [name, value] of Object.entries(body)) if (!fillsPath(name, value)) inputs.body.set(name, value);
  return inputs;
}

/** `username` and `password`, under the names that the sign-in's doc has for them. */
export function signInInputs({ bodyFields }: Endpoint, body: JsonObject): Inputs {
  const inputs = new Inputs();
  const names = bodyFields.map(({ name }) => name);
  const likeness = { username: /^(user_?(name)?|login|e-?mail)$/i, password: /^pass(word)?$/i };
  for (const [name, pattern] of Object.entries(likeness)) {
    const value = memberOf(body, name);
    if (typeof value !== "string" || !value) throw new BadInput(`The field ${name} is missing, or is not text`);
    inputs.body.set(names.includes(name) ? name : (names.find((each) => pattern.test(each)) ?? name), value);
  }
  return inputs;
}
