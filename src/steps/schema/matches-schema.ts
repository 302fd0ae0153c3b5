import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { ErrorObject, ValidateFunction } from "ajv";
import { isObject, type Json, jsonText, memberOf, plainJson, textOf, valueAt } from "../../base/data/json.js";
import { ExactNumber } from "../../base/data/numbers.js";
import { parseJson } from "../../base/data/parse-json.js";
import { dataOf, type Found } from "../../base/paths/found.js";
import { Failure, Mismatch, messageOf } from "../../base/problems/failure.js";
import { count, quote } from "../../base/words.js";
import { resolveAddress } from "../../http/address.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { addExactKeywords, withExactRules } from "./exact-keywords.js";
import { completeFormats } from "./formats.js";
import { createValidator, type Draft, describeViolations, draftOf, withoutDraft } from "./validator.js";

const COMPILED = Symbol("compiled schemas");
/** A schema that names no draft is read by the newest one in which it is valid. */
const UNNAMED: Draft[] = ["2020-12", "07", "04"];

/** `source` is the schema itself, a JSON or YAML file, or a URL. It is compiled once in a run. */
export async function matchesSchema(found: Found, source: string, scenario: Scenario): Promise<void> {
  const { state } = scenario.run;
  const compiled = (state.get(COMPILED) ?? state.set(COMPILED, new Map()).get(COMPILED)) as Map<
    string,
    Promise<ValidateFunction>
  >;
  const pending = compiled.get(source) ?? compile(source.trim(), scenario);
  compiled.set(source, pending);
  const validate = await pending.catch((error) => {
    // The next scenario gets a failure of its own, and a server that was down gets another try.
    compiled.delete(source);
    throw error;
  });
  const document = await dataOf(found);
  try {
    if (validate.call({ document }, plainJson(document))) return;
  } catch (error) {
    throw error instanceof RangeError
      ? new Failure("The schema refers to itself without end", { hint: "Look at its $ref." })
      : error;
  }
  const details = describeViolations((validate.errors ?? []).map((error) => withExactData(error, document)));
  throw new Mismatch(`${found.label} does not fit the schema: ${count(details.length, "violation")}`, {
    details,
    hint: "If the response is right, change the schema.",
  });
}

/** A message shows a number as it was sent. */
function withExactData(error: ErrorObject, document: Json): ErrorObject {
  const exact = typeof error.data === "number" && valueAt(document, error.instancePath);
  if (!(exact instanceof ExactNumber)) return error;
  const plain = !/^(enum|const)$/.test(error.keyword);
  return plain ? { ...error, data: {}, message: `is ${exact}, but ${error.message}` } : error;
}

async function compile(source: string, scenario: Scenario): Promise<ValidateFunction> {
  const { files } = scenario;
  const inline = /^(\{|true$|false$)/.test(source) || source.includes("\n");
  const url =
    /^https?:\/\//i.test(source) && !inline
      ? source
      : pathToFileURL(inline ? join(files.root, "schema") : files.resolve(source)).href;
  const name = inline ? "The schema" : `The schema ${source}`;
  const schema = inline ? await parse(source, "", name) : await read(url, scenario);
  const invalid = (why: string, details?: string[]): Failure =>
    new Failure(`${name} is not a valid JSON Schema: ${why}`, {
      details,
      hint: "Mend the schema; the response was not checked.",
    });
  if (!isObject(schema) && typeof schema !== "boolean") throw invalid("it must be an object");
  const named = memberOf(schema, "$schema");
  const draft = named === undefined ? undefined : draftOf(textOf(named));
  if (named !== undefined && !draft && !/json-schema\.org\/schema#?$/.test(textOf(named)))
    throw invalid(`${quote(textOf(named))} is none of the drafts 4, 6, 7, 2019-09 and 2020-12`);

  // A schema with a web address as its id still finds the files that lie beside it.
  const homes = new Map<string, string>();
  const noteHome = (found: Json, at: string): void => {
    if (isWebAddress(idOf(found))) homes.set(new URL(".", idOf(found)).href, at);
  };
  noteHome(schema, url);
  const loadSchema = async (uri: string): Promise<object> => {
    const [home = "", near = url] = [...homes].findLast(([start]) => uri.startsWith(start)) ?? [];
    const beside = URL.canParse(uri.slice(home.length), near) ? new URL(uri.slice(home.length), near).href : uri;
    if (!/^(file|https?):/.test(beside)) throw invalid(`it refers to ${uri}, which is no file or web address`);
    const local = beside.startsWith("file:") && existsSync(fileURLToPath(beside));
    if (!url.startsWith("file:") && beside.startsWith("file:"))
      throw invalid("a schema from a server may not refer to files");
    const from = local || !isWebAddress(uri) ? beside : uri;
    const loaded = await read(from, scenario);
    if (!isObject(loaded) && typeof loaded !== "boolean") throw invalid(`${uri}, which it refers to, is no schema`);
    noteHome(loaded, from);
    return withoutDraft(withExactRules(loaded));
  };
  // A mistyped keyword or format checks nothing, so each gets a warning.
  const warn = (message: unknown): void => {
    const [, kind, word = ""] = /unknown (keyword|format):? "(.*?)"/.exec(String(message)) ?? [];
    if (kind && !/^(x-|example$|discriminator$|xml$|externalDocs$|\$anchor$)/.test(word))
      warnings.add(`${name} has the unknown ${kind} ${quote(word)}, which checks nothing`);
  };
  const warnings = new Set<string>();
  const plain = withoutDraft(plainJson(schema));
  let faults: string[] | undefined;
  for (const each of draft ? [draft] : UNNAMED) {
    const ajv = await createValidator(each, {
      loadSchema,
      passContext: true,
      strictSchema: "log",
      logger: { log: warn, warn, error: warn },
    });
    if (!ajv.validateSchema(plain) || (each !== "04" && typeof plain.id === "string" && !draft)) {
      faults ??= describeViolations(ajv.errors ?? []);
      continue;
    }
    addExactKeywords(ajv);
    completeFormats(ajv, (format) => warn(`unknown format "${format}"`));
    try {
      const validate = await ajv.compileAsync({
        ...withoutDraft(withExactRules(schema)),
        $async: false,
        [each === "04" ? "id" : "$id"]:
          isWebAddress(idOf(schema)) || refersTo(schema, idOf(schema)) ? idOf(schema) : url,
      });
      for (const warning of warnings) scenario.warn(warning, "Check its spelling.");
      return validate;
    } catch (error) {
      throw error instanceof Failure
        ? error
        : invalid(messageOf(error).replaceAll(`${pathToFileURL(files.root).href}/`, ""));
    }
  }
  throw invalid("these parts of it are wrong", faults);
}

function idOf(schema: Json): string {
  return textOf(memberOf(schema, "$id") ?? memberOf(schema, "id") ?? "");
}

function isWebAddress(text: string): boolean {
  return /^https?:/i.test(text) && URL.canParse(text);
}

/** An id such as a URN is no base for finding files, so it is kept only if the schema calls itself by it. */
function refersTo(schema: Json, id: string): boolean {
  return URL.canParse(id) && jsonText(schema).includes(`"$ref":${quote(id).slice(0, -1)}`);
}

async function read(url: string, scenario: Scenario): Promise<Json> {
  const { files } = scenario;
  if (url.startsWith("file:")) {
    const path = files.resolve(fileURLToPath(url));
    return parse(files.readText(path), path, files.display(path));
  }
  // Fetching a schema is no part of the conversation: it carries no credentials, and the last response stays.
  const client = { ...(await scenario.http.client()), followRedirects: true };
  const response = await scenario.run.network.send(
    { method: "GET", address: resolveAddress(url), headers: [] },
    { client, trusted: false, signal: scenario.signal },
  );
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
