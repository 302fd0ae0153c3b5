import { isText } from "../checks/equality.js";
import { type Found, single } from "../checks/found.js";
import { bodyOf, byJsonPath, statusOf } from "../checks/subjects.js";
import { hasType, TYPES, typesOf } from "../checks/types.js";
import { isSuch, matchValue } from "../checks/values.js";
import { checkedHeader, headerValue } from "../http/headers.js";
import { Failure, Mismatch } from "../problems/failure.js";
import type { Definer } from "../registry/library.js";
import type { Scenario } from "../scenario/scenario.js";
import { MarkedTable, type Table } from "../scenario/table.js";
import { fileToSend, setJsonBody, setJsonBodyFrom } from "../steps/prepare.js";
import { prettyBody, printRequest, printResponse } from "../steps/print.js";
import { useHeader } from "../steps/send.js";
import { quote } from "../support/words.js";
import { about, block, checking, joinedTo, preparing, rowsOf } from "./table.js";

const JSON_TYPE = "application/json";
const VERBOSE = "cucumber_api_verbose";
const FILE = "file://";

/** Each type's name, and the types of JSON that pass for it. */
const KEY_TYPES: Record<string, readonly string[]> = {
  numeric: ["number"],
  string: ["string"],
  boolean: ["boolean"],
  numeric_string: ["number", "string"],
  array: ["array"],
  object: ["object"],
  any: TYPES.json,
};

export function define(definer: Definer): void {
  headerSteps(definer);
  bodySteps(definer);
  sendSteps(definer);
  checkSteps(definer);
  definer.onResponse(function (response) {
    if (!this.settings.has(VERBOSE)) return;
    return this.settings.flag(VERBOSE).then((verbose) => {
      if (verbose) for (const print of [printRequest, printResponse]) print(this, response);
    });
  });
}

function headerSteps({ step }: Definer): void {
  const lasting = { leavesDeferred: true };
  function sendAndAccept(this: Scenario, type = JSON_TYPE): void {
    useHeader(this, checkedHeader("Content-Type", type));
    useHeader(this, ["Accept", JSON_TYPE]);
  }
  step(
    "I send and accept JSON",
    about("Sets Content-Type and Accept to JSON, for the rest of the scenario.", "I send and accept JSON", lasting),
    sendAndAccept,
  );
  step(
    "I send <type> and accept JSON",
    about(
      "Sets Content-Type, and Accept to JSON, for the rest of the scenario.",
      'I send "text/plain" and accept JSON',
      lasting,
    ),
    sendAndAccept,
  );
  step(
    "I add Headers: <table>",
    about("Adds headers, for the rest of the scenario.", "I add Headers:\n| X-Team | blue |", {
      ...lasting,
      headerless: true,
    }),
    function (table) {
      for (const row of rowsOf(table)) useHeader(this, checkedHeader(...row));
    },
  );
}

function clearBody({ http: { next } }: Scenario): void {
  next.body = undefined;
  next.form.length = 0;
}

function bodySteps({ step }: Definer): void {
  step(
    /I set JSON request body to (?<json>'.*')/i,
    preparing("Sets the next request's JSON body.", `I set JSON request body to '{"name": "Ann"}'`, {
      shownAs: "I set JSON request body to '<json>'",
      reads: { json: "json" },
    }),
    function (quoted: string) {
      clearBody(this);
      setJsonBody(this, quoted.slice(1, -1));
    },
  );
  step(
    "I set JSON request body to: <json>",
    preparing(
      "Sets the next request's JSON body from a block.",
      `I set JSON request body to:${block('{"name": "Ann"}')}`,
      {
        reads: { json: "json" },
      },
    ),
    function (json) {
      clearBody(this);
      setJsonBody(this, json);
    },
  );
  step(
    "I set form request body to: <table>",
    preparing(
      "Sets the next request's form. {name} is a grabbed value, and file://PATH attaches a file.",
      "I set form request body to:\n| name | Ann |",
      { headerless: true, reads: { table: "braced" } },
    ),
    function (table) {
      clearBody(this);
      for (const [at, [name, value]] of rowsOf(table).entries()) {
        // A grabbed value that says file:// must not send one of the project's files.
        const isFile = table instanceof MarkedTable && table.typedStarts[at]?.[1]?.startsWith(FILE);
        this.http.next.form.push([name, isFile ? fileToSend(this, value.slice(FILE.length)) : value]);
      }
    },
  );
  step(
    "I set request body from <path>",
    preparing(
      "Sets the next request's JSON body from a JSON or YAML file.",
      'I set request body from "resources/user.json"',
      {
        reads: { path: "template path" },
      },
    ),
    function (path) {
      if (!/\.(json|ya?ml)$/i.test(path.trim())) {
        throw new Failure(`${quote(path)} is neither a .json nor a .yml file`, {
          hint: 'To send any other file, use "With body from file".',
        });
      }
      clearBody(this);
      return setJsonBodyFrom(this, path);
    },
  );
}

function sendSteps({ step }: Definer): void {
  for (const method of ["GET", "POST", "PATCH", "PUT", "DELETE"] as const) {
    const send = async function (this: Scenario, url: string, table?: Table): Promise<void> {
      const { next, headers } = this.http;
      if (method === "GET" || method === "DELETE") clearBody(this);
      // The type that an earlier step named goes out as it was written.
      if (next.body?.type === JSON_TYPE) next.body.type = headerValue(headers, "content-type") ?? JSON_TYPE;
      if (table) next.query.push(...queryIn(table));
      await this.http.send(method, joinedTo(await this.settings.text("API_URL"), url));
    };
    const words = `I send a ${method} request to` as const;
    const options = { headerless: true, reads: { url: "braced url", table: "braced" } } as const;
    step(`${words} <url>`, about("Sends a request. {name} is a grabbed value.", `${words} "/users/7"`, options), send);
    step(
      `${words} <url> with: <table>`,
      about(
        "Sends a request with a query: a row of names, and a row of values.",
        `${words} "/users" with:\n| page |\n| 2    |`,
        options,
      ),
      send,
    );
  }
  step(
    "I clear the response cache",
    about("Forgets the responses that cache_get = true has kept.", "I clear the response cache"),
    function () {
      this.run.network.cache.clear();
    },
  );
}

function queryIn(table: Table): [string, string][] {
  const [names = [], values] = table.lines();
  if (values) return names.map((name, at) => [name, values[at] ?? ""]);
  throw new Failure("This table has a row of names, but none of values", { hint: "Put the values on a second line." });
}

async function firstAt({ response }: Scenario, path: string): Promise<Found> {
  const found = await byJsonPath(response.content, path, "json");
  return { ...found, matches: found.matches.slice(0, 1) };
}

async function hasKeyType(found: Found, name: string, types: readonly string[]): Promise<void> {
  const own = await typesOf(found);
  isSuch(
    found,
    types.some((type) => own.includes(type)),
    `the type ${name}`,
  );
}

/** In verbose mode, a check that fails shows the body. */
function verbosely<Args extends string[]>(
  check: (scenario: Scenario, ...args: Args) => unknown,
): (this: Scenario, ...args: Args) => Promise<void> {
  return async function (...args) {
    try {
      await check(this, ...args);
    } catch (error) {
      if (error instanceof Mismatch && (await this.settings.flag(VERBOSE)))
        error.explanation.details = [...(error.explanation.details ?? []), ...prettyBody(this.response).split("\n")];
      throw error;
    }
  };
}

function checkSteps({ step }: Definer): void {
  const grab = async (scenario: Scenario, path: string, name: string): Promise<void> =>
    scenario.storeData(name, matchValue(single(await firstAt(scenario, path))));
  step(
    "I grab <path> as <key>",
    checking("Stores the first match of a JSON path, for {key} to use.", 'I grab "$.id" as "id"'),
    verbosely(grab),
  );
  step(
    "I grab <key>",
    checking("Stores a key's value under its own name, without any symbols.", 'I grab "id"'),
    verbosely((scenario, key: string) => grab(scenario, key, key.replace(/\W/g, ""))),
  );
  step(
    "the response status should be <code>",
    checking("Checks the status code.", 'the response status should be "200"'),
    verbosely(({ response }, code: string) => isText(statusOf(response), code.trim())),
  );
  step(
    "the JSON response should follow <schema>",
    checking("Checks the body against a JSON Schema file.", 'the JSON response should follow "resources/schema.json"'),
    verbosely(async (scenario, schema: string) =>
      (await import("../checks/schema.js")).matchesSchema(bodyOf(scenario.response), schema, scenario),
    ),
  );
  for (const type of ["object", "array"] as const) {
    const words = `the JSON response root should be ${type}` as const;
    step(
      words,
      checking(`Checks that the body is a JSON ${type}.`, words),
      verbosely(({ response }) => hasType(bodyOf(response), type, TYPES.json)),
    );
  }
  step(
    "the JSON response should have key <path>",
    checking("Checks that a JSON path has a match. A null counts.", 'the JSON response should have key "id"'),
    verbosely(async (scenario, path: string) => single(await firstAt(scenario, path))),
  );
  for (const need of ["required", "optional"] as const) {
    for (const [name, types] of Object.entries(KEY_TYPES)) {
      for (const orNull of ["", " or null"]) {
        const phrase: string = `the JSON response should have ${need} key <path> of type ${name}${orNull}`;
        const help = `Checks the type of a JSON path's first match${need === "optional" ? ", if it has one" : ""}.`;
        step(
          phrase,
          checking(help, phrase.replace("<path>", '"$.id"')),
          verbosely(async (scenario, ...[path = ""]: string[]) => {
            const found = await firstAt(scenario, path);
            if (found.matches.length || need === "required")
              await hasKeyType(found, name + orNull, orNull ? [...types, "null"] : types);
          }),
        );
      }
    }
  }
  for (const [name, types] of Object.entries(KEY_TYPES).slice(0, 4)) {
    const phrase: string = `the JSON response should have <path> of type ${name} and value <value>`;
    step(
      phrase,
      checking(
        "Checks the type and the text of a JSON path's first match.",
        phrase.replace("<path>", '"$.id"').replace("<value>", name === "boolean" ? '"true"' : '"7"'),
      ),
      verbosely(async (scenario, ...[path = "", value = ""]: string[]) => {
        const found = await firstAt(scenario, path);
        await hasKeyType(found, name, types);
        isText(found, value);
      }),
    );
  }
}
