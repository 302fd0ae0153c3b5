import { Ajv, type AnySchemaObject, type ErrorObject, type Options } from "ajv";
import addFormats from "ajv-formats";
import { isObject, pointerName } from "../../base/data/json.js";
import { patternOf } from "../../base/paths/pattern.js";
import { quote } from "../../base/words.js";
import { childPath } from "../checks/equality.js";

export type Draft = "04" | "06" | "07" | "2019-09" | "2020-12";

/** The draft that a `$schema` names. */
export function draftOf(uri: string): Draft | undefined {
  return /json-schema\.org\/draft(?:-|\/)(04|06|07|2019-09|2020-12)\//.exec(uri)?.[1] as Draft | undefined;
}

/** A validator that lists every violation, checks formats, and whose patterns cannot hang a run. */
export async function createValidator(draft: Draft, more: Options = {}): Promise<Ajv> {
  const options: Options = {
    allErrors: true,
    verbose: true,
    strict: false,
    ownProperties: true,
    // In binary, 0.07 is no multiple of 0.01.
    multipleOfPrecision: 9,
    logger: false,
    code: { optimize: false, regExp: Object.assign((source: string) => patternOf(source), { code: "patternOf" }) },
    ...more,
  };
  let ajv: Ajv;
  if (draft === "04") ajv = new (await import("ajv-draft-04")).default(options);
  else if (draft === "2019-09") ajv = new (await import("ajv/dist/2019.js")).Ajv2019(options);
  else if (draft === "2020-12") ajv = new (await import("ajv/dist/2020.js")).Ajv2020(options);
  // Draft 7 only adds to draft 6.
  else ajv = new Ajv(options);
  addFormats(ajv, { keywords: false });
  return ajv;
}

/** A schema without its `$schema`, which has done its job once the validator is chosen. */
export function withoutDraft(schema: unknown): AnySchemaObject {
  if (!isObject(schema)) return schema === true ? {} : schema === false ? { not: {} } : (schema as AnySchemaObject);
  const { $schema, ...rest } = schema;
  return rest;
}

/** A line for each violation, with its place as a JSON path. */
export function describeViolations(errors: readonly ErrorObject[]): string[] {
  const lines = errors.map(({ instancePath, keyword, params, message = "is not valid", data }) => {
    const names = instancePath.split("/").slice(1).map(pointerName);
    const path = names.reduce(
      (start, name) => (/^\d+$/.test(name) ? `${start}[${name}]` : childPath(start, name)),
      "$",
    );
    if (keyword === "required") return `${childPath(path, params.missingProperty)} is missing, but is required`;
    const extra = params.additionalProperty ?? params.unevaluatedProperty;
    if (extra !== undefined) return `${childPath(path, extra)} is there, but is not allowed`;
    const allowed = keyword === "enum" ? params.allowedValues : keyword === "const" ? [params.allowedValue] : undefined;
    const rule = allowed
      ? `must be ${allowed.length > 1 ? "one of " : ""}${allowed.map(quote).join(", ")}`
      : message.replace("NOT", "not");
    return typeof data === "object" && data !== null
      ? `${path} ${rule}`
      : `${path} is ${JSON.stringify(data)}, but ${rule}`;
  });
  return [...new Set(lines)];
}
