import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isObject, type Json, memberOf, textOf } from "../../base/data/json.js";
import { parseJson } from "../../base/data/parse-json.js";
import { dataOf, type Found } from "../../base/paths/found.js";
import { Failure, Mismatch, messageOf } from "../../base/problems/failure.js";
import type { Draft, LinkedSchema } from "../../base/schema/keywords.js";
import { describeViolations, violationsOf } from "../../base/schema/validator.js";
import { count, quote } from "../../base/words.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import type { Doubt } from "../checks/check.js";
import { draftOf, faultsIn, likelyDrafts, metaSchemaAt } from "./drafts.js";
import { Linker, type SchemaDocument } from "./linker.js";
import { schemaDoubt } from "./schema-doubt.js";

const COMPILED = Symbol("compiled schemas");

/** `source` is the schema itself, a JSON or YAML file, or a URL. It is compiled once in a run. */
function schemaFor(source: string, scenario: Scenario): Promise<LinkedSchema> {
  const { state } = scenario.run;
  const compiled = (state.get(COMPILED) ?? state.set(COMPILED, new Map()).get(COMPILED)) as Map<
    string,
    Promise<LinkedSchema>
  >;
  const pending = compiled.get(source) ?? open(source.trim(), scenario);
  compiled.set(source, pending);
  return pending.catch((error) => {
    // The next scenario gets a failure of its own, and a server that was down gets another try.
    compiled.delete(source);
    throw error;
  });
}

/** For a value that fits the schema. */
export async function doubtOfSchema(found: Found, source: string, scenario: Scenario): Promise<Doubt | undefined> {
  return schemaDoubt(await schemaFor(source, scenario), await dataOf(found), found.label);
}

export async function matchesSchema(found: Found, source: string, scenario: Scenario): Promise<void> {
  const schema = await schemaFor(source, scenario);
  const document = await dataOf(found);
  let details: string[];
  try {
    details = describeViolations(violationsOf(schema, document));
  } catch (error) {
    if (error instanceof RangeError)
      throw new Failure("The schema refers to itself without end", { hint: "Look at its $ref." });
    throw error instanceof Failure ? error : invalid("The schema", messageOf(error));
  }
  if (!details.length) return;
  throw new Mismatch(`${found.label} does not fit the schema: ${count(details.length, "violation")}`, {
    details,
    hint: "If the response is right, change the schema.",
  });
}

function invalid(name: string, why: string, details?: string[]): Failure {
  return new Failure(`${name} is not a valid JSON Schema: ${why}`, {
    details,
    hint: "Mend the schema; the response was not checked.",
  });
}

async function open(source: string, scenario: Scenario): Promise<LinkedSchema> {
  const { files } = scenario;
  const inline = /^(\{|true$|false$)/.test(source) || source.includes("\n");
  const url =
    /^https?:\/\//i.test(source) && !inline
      ? source
      : pathToFileURL(inline ? join(files.root, "schema") : files.resolve(source)).href;
  const rootUrl = `${pathToFileURL(files.root).href}/`;
  const name = inline ? "The schema" : `The schema ${source}`;
  const schema = inline ? await parse(source, "", name) : await read(url, scenario);
  if (!isObject(schema) && typeof schema !== "boolean") throw invalid(name, "it must be an object");

  // A schema with a web address as its id still finds the files that lie beside it.
  const homes = new Map<string, string>();
  const documentOf = async (root: Json, at: string, inherited?: Draft): Promise<SchemaDocument> => {
    const id = textOf(memberOf(root, "$id") ?? memberOf(root, "id") ?? "");
    if (isWebAddress(id)) homes.set(new URL(".", id).href, at);
    const named = textOf(memberOf(root, "$schema") ?? "");
    const own = draftOf(named);
    if (named && !own && !inherited && !/json-schema\.org\/schema#?$/.test(named))
      throw invalid(name, `${quote(named)} is none of the drafts 4, 6, 7, 2019-09 and 2020-12`);
    let faults: string[] | undefined;
    for (const draft of [own ?? [], inherited ?? [], own ? [] : likelyDrafts(root)].flat()) {
      const found = await faultsIn(root, draft);
      if (!found.length) return { root, url: at, draft };
      faults ??= found;
    }
    throw invalid(name, `these parts of ${inherited ? at : "it"} are wrong`.replace(rootUrl, ""), faults);
  };
  const linker = new Linker(async (uri, draft) => {
    const [home = "", near = url] = [...homes].findLast(([start]) => uri.startsWith(start)) ?? [];
    const beside = URL.canParse(uri.slice(home.length), near) ? new URL(uri.slice(home.length), near).href : uri;
    if (!/^(file|https?):/.test(beside)) throw new Error(`it refers to ${uri}, which is no file or web address`);
    const local = beside.startsWith("file:") && existsSync(fileURLToPath(beside));
    if (!url.startsWith("file:") && beside.startsWith("file:"))
      throw new Error("a schema from a server may not refer to files");
    const from = local || !isWebAddress(uri) ? beside : uri;
    const loaded = (await metaSchemaAt(uri)) ?? (await read(from, scenario));
    if (!isObject(loaded) && typeof loaded !== "boolean") throw new Error(`${uri}, which it refers to, is no schema`);
    return documentOf(loaded, from, draft);
  });
  try {
    const linked = await linker.link(await documentOf(schema, url));
    for (const [what, hint] of linker.warnings) scenario.log.warn(`${name} has ${what}`, hint, true);
    return linked;
  } catch (error) {
    throw error instanceof Failure ? error : invalid(name, messageOf(error).replaceAll(rootUrl, ""));
  }
}

function isWebAddress(text: string): boolean {
  return /^https?:/i.test(text) && URL.canParse(text);
}

async function read(url: string, scenario: Scenario): Promise<Json> {
  const { files } = scenario;
  if (url.startsWith("file:")) {
    const path = files.resolve(fileURLToPath(url));
    return parse(files.readText(path), path, files.display(path));
  }
  const response = await scenario.sendUnrelated("GET", url);
  if (response.status === 200) return parse(response.text, url, url);
  throw new Failure(`The schema ${url} could not be fetched: the status is ${response.status}`, {
    hint: "Check its address.",
  });
}

async function parse(text: string, path: string, what: string): Promise<Json> {
  try {
    if (/\.json$/i.test(path) || (text.trimStart().startsWith("{") && !/\.ya?ml$/i.test(path)))
      return parseJson(text, what);
    return await (await import("../../base/data/parse-yaml.js")).parseYaml(text, what);
  } catch (error) {
    // No later response would mend it, so polling must not try again.
    throw error instanceof Mismatch ? new Failure(error.message, error.explanation) : error;
  }
}
