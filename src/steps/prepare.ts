import { isObject, jsonText } from "../base/data/json.js";
import { isJson, parseJson } from "../base/data/parse-json.js";
import { Failure, Mismatch } from "../base/problems/failure.js";
import { quote } from "../base/words.js";
import type { FilePart } from "../http/body.js";
import { cookiePair } from "../http/cookies.js";
import { checkedHeader } from "../http/headers.js";
import { parseDuration } from "../project/units.js";
import type { StepOptions } from "../runner/registry/definitions.js";
import type { Definer } from "../runner/registry/library.js";
import type { Scenario } from "../runner/scenario/scenario.js";
import { pairsOf, withTable } from "./pairs.js";
import { setRetries } from "./retries.js";

function about(help: string, example: string, reads?: StepOptions["reads"]): StepOptions {
  return { group: "Preparing the next request", kind: "prepare", help, example, reads };
}

/** A project file that is to be sent. */
export function fileToSend({ files }: Scenario, typed: string): FilePart {
  const path = files.resolve(typed);
  return { path, size: files.sizeOf(path) };
}

function partType(type: string): string {
  if (/^[\w.+-]+\/[\w.+-]+\s*(;|$)/.test(type.trim())) return checkedHeader("Content-Type", type.trim())[1];
  throw new Failure(`${quote(type)} is not a content type`, {
    hint: "Write one such as application/json or image/png.",
  });
}

/** Checks JSON that a spec wrote. Its fault is the spec's, so it is no mismatch of a response. */
export function checkedJson(text: string, what: string): ReturnType<typeof parseJson> {
  try {
    return parseJson(text, what);
  } catch (error) {
    throw error instanceof Mismatch
      ? new Failure(error.message, { ...error.explanation, details: text.split("\n") })
      : error;
  }
}

function isJsonLines(text: string): boolean {
  const lines = text.split("\n").filter((line) => line.trim());
  return lines.length > 1 && lines.every((line) => /^\s*\{/.test(line) && isJson(line));
}

export function setJsonBody(scenario: Scenario, text: string, what = "The body"): void {
  if (/\n\s*\{/.test(text) && isJsonLines(text)) {
    throw new Failure(`${what} has a JSON object on each line, and not one JSON value`, {
      hint: 'For a list, put [ ] around them and commas between them.\nFor JSON lines (NDJSON), write "With body" or "With body from file", and add: * With header "Content-Type": "application/x-ndjson"',
    });
  }
  checkedJson(text, what);
  scenario.http.next.body = { content: text, type: "application/json" };
}

/** A JSON or YAML template as the next request's JSON body. */
export async function setJsonBodyFrom(scenario: Scenario, path: string): Promise<void> {
  const text = scenario.files.readText(scenario.files.resolve(path));
  const json = /\.ya?ml$/i.test(path.trim())
    ? jsonText(await scenario.evaluateYaml(text, path))
    : await scenario.evaluateJson(text);
  setJsonBody(scenario, json, path);
}

export function prepareSteps({ step, onResponse }: Definer): void {
  onResponse(function () {
    if (!this.http.wasCut) return;
    this.http.wasCut = false;
    this.warn(
      "The address has a #, and what follows a # is never sent",
      'If it is part of a value, write %23 in its place. For a value such as ${name}, write !{pathencode:${name}} in the path, or use a "With query" step.',
    );
  });
  step(
    "With header <name>: <value>",
    about(
      "Adds a header to the next request. If you give the same name twice, the last value is sent.",
      '* With header "Accept": "application/json"',
    ),
    function (name, value) {
      this.http.next.setHeader(name, value);
    },
  );
  step(
    "With headers <table>",
    about("Adds the headers in a table. A name may repeat.", withTable("With headers", "X-Team", "blue")),
    function (table) {
      this.http.next.setHeaders(pairsOf(table));
    },
  );
  step(
    "With query <name>: <value>",
    about(
      "Adds a value to the query, which is the part of the address after the ?. Spaces and signs such as & are escaped for you.",
      '* With query "search": "fish & chips"',
    ),
    function (name, value) {
      this.http.next.query.push([name, value]);
    },
  );
  step(
    "With query <table>",
    about("Adds the values in a table to the URL's query. A name may repeat.", withTable("With query", "page", "2")),
    function (table) {
      this.http.next.query.push(...pairsOf(table));
    },
  );
  step(
    "With cookie <name>: <value>",
    about("Adds a cookie to those that the server has set.", '* With cookie "language": "en"'),
    function (name, value) {
      cookiePair(name, value);
      this.http.next.cookies.push([name, value]);
    },
  );

  step(
    "With body <body>",
    about(
      "Sends this text as the body, exactly as it is. Unless you set Content-Type, a JSON object or list is labelled as JSON, and anything else as a form.",
      '* With body "name=Ann"',
    ),
    function (content) {
      this.http.next.body = { content };
    },
  );
  step(
    "With body from file <path>",
    about("Sends a file's bytes as the body.", '* With body from file "resources/user.json"'),
    function (path) {
      this.http.next.body = { content: fileToSend(this, path) };
    },
  );
  step(
    "With JSON body <json>",
    about(
      "Sends JSON as the body. A value that you put inside quotes is escaped for you, so it cannot break the JSON.",
      '* With JSON body\n  """\n  {"name": "${name}", "total": ${total}}\n  """',
      { json: "json" },
    ),
    function (json) {
      setJsonBody(this, json);
    },
  );
  step(
    "With JSON body from <path>",
    about(
      "Sends a JSON or YAML file as a JSON body. Values and other expressions in the file are filled in first.",
      '* With JSON body from "resources/user.json"',
      { path: "template path" },
    ),
    function (path) {
      return setJsonBodyFrom(this, path);
    },
  );

  step(
    "With form field <name>: <value>",
    about("Adds a field to a form.", '* With form field "name": "Ann"'),
    function (name, value) {
      this.http.next.form.push([name, value]);
    },
  );
  step(
    "With form <table>",
    about("Adds the fields in a table to a form. A name may repeat.", withTable("With form", "city", "Oslo")),
    function (table) {
      this.http.next.form.push(...pairsOf(table));
    },
  );
  step(
    "With file <field>: <path>",
    about("Adds a file to a form, which is then sent as multipart.", '* With file "profile": "resources/user.json"'),
    function (field, path) {
      this.http.next.form.push([field, fileToSend(this, path)]);
    },
  );
  step(
    "With file <field>: <path> as <type>",
    about(
      "Adds a file to a form, with the content type that you give.",
      '* With file "profile": "resources/user.json" as "text/plain"',
    ),
    function (field, path, type) {
      this.http.next.form.push([field, { ...fileToSend(this, path), contentType: partType(type) }]);
    },
  );
  step(
    "With form field <name>: <value> as <type>",
    about(
      "Adds a field with a content type of its own. The form is then sent as multipart.",
      '* With form field "tags": "[1, 2]" as "application/json"',
    ),
    function (name, value, type) {
      this.http.next.form.push(Object.assign([name, value] as const, { textType: partType(type) }));
    },
  );

  step(
    "With GraphQL query <query>",
    about(
      "Sets a GraphQL query. specrun fills nothing into it, so a GraphQL variable such as $id stays as it is.",
      '* With GraphQL query "query ($id: ID!) { user(id: $id) { name } }"',
      { query: "as typed" },
    ),
    function (query) {
      this.http.next.graphql = { ...this.http.next.graphql, query };
    },
  );
  step(
    "With GraphQL variables <json>",
    about(
      "Sets the variables of the GraphQL query.",
      '* With GraphQL query "query ($id: ID!) { user(id: $id) { name } }"\n* With GraphQL variables "{\\"id\\": 7}"',
      { json: "json" },
    ),
    function (variables) {
      if (!isObject(checkedJson(variables, "The text of the variables")))
        throw new Failure("GraphQL variables must be a JSON object", { hint: 'Write them like {"id": 7}.' });
      this.http.next.graphql = { ...this.http.next.graphql, variables };
    },
  );

  step(
    "With timeout <duration>",
    about(
      "Says how long the next request may take, until its whole response has come. Write 250ms, 2s, 1m, or a number of seconds.",
      '* With timeout "2m"',
    ),
    function (duration) {
      this.http.next.timeout = parseDuration(duration, "The timeout");
    },
  );
  step(
    "With retries <count> every <duration>",
    about(
      "Use this when the answer is not ready yet. specrun sends the request again until the Assert and Save steps under it pass. The example tries up to 10 more times, 2 seconds apart.",
      '* With retries "10" every "2s"',
    ),
    function (count, duration) {
      setRetries(this, count, duration);
    },
  );
  step(
    "With retries <count> every <duration> giving up if <path> is <text>",
    about(
      "Sends the request again until its checks pass, but not after a response that has this value, such as the state of a job that has failed.",
      '* With retries "10" every "2s" giving up if "$.state" is "failed"',
    ),
    function (count, duration, path, text) {
      setRetries(this, count, duration, [path, text]);
    },
  );
  step(
    "Without authentication",
    about(
      "Sends the next request without the sign-in from your settings, or from a step such as Use bearer token. Cookies are still sent, and so is a key in a header that you set yourself, such as X-API-Key.",
      "* Without authentication",
    ),
    function () {
      this.http.next.withoutAuthentication = true;
    },
  );
}
