import { type Found, single } from "../../../base/paths/found.js";
import type { Definer } from "../../../runner/registry/library.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { isText } from "../../checks/equality.js";
import { hasType, TYPES, typesOf } from "../../checks/types.js";
import { isSuch, matchValue } from "../../checks/values.js";
import { bodyOf, byJsonPath } from "../../subjects/find.js";
import { firstOf, fitsSchema, hasStatus } from "../checks.js";
import { checking, saving } from "../phrases.js";
import { verbosely } from "./verbose.js";

/** Each type's name, and the types of JSON that pass for it. */
const SCALAR_TYPES: Record<string, readonly string[]> = {
  numeric: ["number"],
  string: ["string"],
  boolean: ["boolean"],
  numeric_string: ["number", "string"],
};
const KEY_TYPES: typeof SCALAR_TYPES = {
  ...SCALAR_TYPES,
  array: ["array"],
  object: ["object"],
  any: TYPES.json,
};

async function firstAt({ response }: Scenario, path: string): Promise<Found> {
  return firstOf(await byJsonPath(response.content, path, "json"));
}

async function hasKeyType(found: Found, name: string, types: readonly string[]): Promise<void> {
  const own = await typesOf(found);
  isSuch(
    found,
    types.some((type) => own.includes(type)),
    `the type ${name}`,
  );
}

export function checkSteps({ step }: Definer): void {
  const grab = async (scenario: Scenario, path: string, name: string): Promise<void> =>
    scenario.storeData(name, matchValue(single(await firstAt(scenario, path))));
  step(
    "I grab <path> as <key>",
    saving("Stores the first match of a JSON path, for {key} to use.", 'I grab "$.id" as "id"'),
    verbosely(grab),
  );
  step(
    "I grab <key>",
    {
      ...saving("Stores a key's value under its own name, without any symbols.", 'I grab "id"'),
      stores: (key) => [key.replace(/\W/g, "")],
    },
    verbosely((scenario, key: string) => grab(scenario, key, key.replace(/\W/g, ""))),
  );
  step(
    "the response status should be <code>",
    checking("Checks the status code.", 'the response status should be "200"'),
    verbosely((scenario, code: string) => hasStatus(scenario, code)),
  );
  step(
    "the JSON response should follow <schema>",
    checking("Checks the body against a JSON Schema file.", 'the JSON response should follow "resources/schema.json"'),
    verbosely((scenario, schema: string) => fitsSchema(scenario, bodyOf(scenario.response), schema)),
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
  for (const [name, types] of Object.entries(SCALAR_TYPES)) {
    const phrase: string = `the JSON response should have <path> of type ${name} and value <value>`;
    step(
      phrase,
      checking(
        "Checks the type and the text of a JSON path's first match. {name} is a grabbed value.",
        phrase.replace("<path>", '"$.id"').replace("<value>", name === "boolean" ? '"true"' : '"7"'),
        { reads: { value: "braced" } },
      ),
      verbosely(async (scenario, ...[path = "", value = ""]: string[]) => {
        const found = await firstAt(scenario, path);
        await hasKeyType(found, name, types);
        isText(found, value);
      }),
    );
  }
}
