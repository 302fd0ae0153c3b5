import { Ajv, type Options } from "ajv";
import { Ajv2020 } from "ajv/dist/2020.js";
import { type Json, memberOf, plainJson } from "../../base/data/json.js";
import { remembered } from "../../base/once.js";
import type { Draft } from "../../base/schema/keywords.js";
import { describeViolations, fromAjv } from "../../base/schema/validator.js";

/** The draft that a `$schema` names. */
export function draftOf(uri: string): Draft | undefined {
  return /json-schema\.org\/draft(?:-|\/)(04|06|07|2019-09|2020-12)\//.exec(uri)?.[1] as Draft | undefined;
}

/** Ajv with a draft's meta-schema, which says what a valid schema is. */
const metaOf = remembered(async (draft: string): Promise<Ajv> => {
  const options: Options = { allErrors: true, verbose: true, strict: false, logger: false, code: { optimize: false } };
  let ajv: Ajv;
  if (draft === "04") ajv = new (await import("ajv-draft-04")).default(options);
  else if (draft === "2019-09") ajv = new (await import("ajv/dist/2019.js")).Ajv2019(options);
  // Draft 7 only adds to draft 6.
  else ajv = draft === "2020-12" ? new Ajv2020(options) : new Ajv(options);
  // It would take two long ids in an enum for the same, and a true repeat does no harm.
  return ajv.removeKeyword("uniqueItems");
});

/** A line for each part of a schema that is not valid in that draft. */
export async function faultsIn(schema: Json, draft: Draft): Promise<string[]> {
  if (typeof schema === "boolean") return [];
  const ajv = await metaOf(draft);
  const valid = ajv.validateSchema({ ...(plainJson(schema) as object), $schema: undefined });
  return valid ? [] : describeViolations(fromAjv(ajv.errors ?? []));
}

/** The standard's own schema at that address, which needs no fetching. */
export async function metaSchemaAt(uri: string): Promise<Json | undefined> {
  if (!/^https?:\/\/json-schema\.org\//.test(uri)) return undefined;
  return (await metaOf(draftOf(uri) ?? "2020-12")).getSchema(uri)?.schema as Json | undefined;
}

/** The drafts to try for a schema that names none: the newest in which it is valid applies. */
export function likelyDrafts(schema: Json): Draft[] {
  return typeof memberOf(schema, "id") === "string" ? ["04"] : ["2020-12", "07", "04"];
}
