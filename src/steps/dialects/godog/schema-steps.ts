import { isAbsolute } from "node:path";
import { Failure } from "../../../base/problems/failure.js";
import type { Definer } from "../../../runner/registry/library.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { bodyOf } from "../../subjects/find.js";
import { fitsSchema } from "../checks.js";
import { block, checking } from "../phrases.js";
import { formatOf, isMarkup, nodeAt } from "./nodes.js";
import { godogSetting } from "./settings.js";

/** A URL and an absolute path stand for themselves. Any other lies in the folder for schemas. */
async function schemaAt(scenario: Scenario, reference: string): Promise<string> {
  if (/^(https?:\/\/|\{)/i.test(reference) || isAbsolute(reference)) return reference;
  const folder = await godogSetting(scenario, "GODOG_JSON_SCHEMA_DIR");
  return folder ? `${folder}/${reference}` : reference;
}

export function schemaSteps({ step }: Definer): void {
  const valid = "the response body should be valid according to schema";
  step(
    `${valid} <reference>`,
    checking(
      "Checks the body against a JSON Schema at a URL, or in a file under GODOG_JSON_SCHEMA_DIR.",
      `${valid} "user.json"`,
    ),
    async function (reference) {
      await fitsSchema(this, bodyOf(this.response), await schemaAt(this, reference.trim()));
    },
  );
  step(
    `${valid}: <schema>`,
    checking("Checks the body against the JSON Schema in a block.", `${valid}:${block('{"type": "object"}')}`),
    function (schema) {
      return fitsSchema(this, bodyOf(this.response), schema);
    },
  );

  async function nodeFits(this: Scenario, word: string, path: string, schema: string): Promise<void> {
    const format = formatOf(word);
    if (isMarkup(format))
      throw new Failure(`A JSON Schema cannot check ${word}`, { hint: "Choose from JSON or YAML." });
    await fitsSchema(this, await nodeAt(this, format, path), schema);
  }
  step(
    "the <format> node <path> should be valid according to schema <reference>",
    checking(
      "Checks a node against a JSON Schema at a URL, or in a file under GODOG_JSON_SCHEMA_DIR.",
      `the "JSON" node "people" should be valid according to schema "people.json"`,
    ),
    async function (format, path, reference) {
      await nodeFits.call(this, format, path, await schemaAt(this, reference.trim()));
    },
  );
  step(
    "the <format> node <path> should be valid according to schema: <schema>",
    checking(
      "Checks a node against the JSON Schema in a block.",
      `the "JSON" node "people" should be valid according to schema:${block('{"type": "array"}')}`,
    ),
    nodeFits,
  );
}
