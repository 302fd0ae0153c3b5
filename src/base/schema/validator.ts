import { _, Ajv2020, type AnySchema, type ErrorObject, type ValidateFunction } from "ajv/dist/2020.js";
import {
  childPath,
  isNested,
  isObject,
  type Json,
  type JsonObject,
  jsonText,
  plainJson,
  pointerName,
  valueAt,
} from "../data/json.js";
import { isWhole } from "../data/numbers.js";
import { patternOf } from "../paths/pattern.js";
import { type Keywords, type LinkedSchema, mapSubschemas } from "./keywords.js";
import { unevaluatedKeys } from "./unevaluated.js";
import { VALUE_RULES } from "./value-rules.js";

// Ajv judges a value's structure. It rounds numbers, compiles all that a $ref can reach, and loses track of what
// has been evaluated, so those keywords are taken out of a schema, and called back as rules.

export interface Violation {
  /** A JSON pointer. */
  pointer: string;
  /** The rest of a sentence about that place, such as "must be string". */
  rule: string;
  value?: Json;
}

/** `data` is what Ajv sees of `value`. Pointers start at the value. */
type Rule = (value: Json, data: unknown, validation: Validation) => Violation[];
interface Compiled {
  validate: ValidateFunction;
  rules: Rule[];
}

const RULE = "specrun:rule";
const NOT_ALLOWED = "is there, but is not allowed";

const ajv = new Ajv2020({
  allErrors: true,
  verbose: true,
  strict: false,
  ownProperties: true,
  meta: false,
  validateSchema: false,
  logger: false,
  code: { optimize: false, regExp: Object.assign((source: string) => patternOf(source), { code: "patternOf" }) },
});
ajv.opts.unevaluated = false;
ajv.addKeyword({
  keyword: RULE,
  error: { message: "", params: ({ params }) => _`{found: ${params.found}}` },
  code(cxt) {
    const found = cxt.gen.const("found", _`this(${cxt.schema}, ${cxt.data}, ${cxt.it.errorPath})`);
    cxt.setParams({ found });
    cxt.fail(_`${found}.length`);
  },
});

const compiled = new WeakMap<Keywords, Compiled>();
/** By their text without the rules, since files repeat small schemas many times. */
const structures = new Map<string, ValidateFunction>();

/** Compiles a schema once, as far as its references. Throws if it is not valid. */
export function compile(schema: LinkedSchema): Compiled {
  const known = compiled.get(schema as Keywords);
  if (known) return known;
  const rules: Rule[] = [];
  const structure = structureOf(schema, rules);
  const text = JSON.stringify(structure);
  const result = { validate: structures.get(text) ?? ajv.compile(structure as AnySchema), rules };
  structures.set(text, result.validate);
  if (typeof schema === "object") compiled.set(schema, result);
  return result;
}

/** Every way in which a value does not fit. With `cycles`, a schema may include itself; without, that overflows. */
export function violationsOf(schema: LinkedSchema, value: Json, { cycles = false } = {}): Violation[] {
  // All that Ajv asks of a number is whether it is whole.
  const data = plainJson(value, (number) => (isWhole(number) ? 0 : 0.5));
  return new Validation(cycles).check(schema, value, data);
}

/** A JSON pointer as a JSON path. */
export function pathOf(pointer: string): string {
  const names = pointer.split("/").slice(1).map(pointerName);
  return names.reduce((start, name) => (/^\d+$/.test(name) ? `${start}[${name}]` : childPath(start, name)), "$");
}

/** A line for each violation, with its place as a JSON path. */
export function describeViolations(violations: readonly Violation[]): string[] {
  const lines = violations.map(({ pointer, rule, value }) => {
    const path = pathOf(pointer);
    const shown = value !== undefined && !isNested(value);
    return shown ? `${path} is ${jsonText(value)}, but ${rule}` : `${path} ${rule}`;
  });
  return [...new Set(lines)];
}

/** Ajv's errors in our terms. `exact` gives the value as it was sent. */
export function fromAjv(errors: ErrorObject[], exact = (data: unknown, _pointer: string) => data as Json): Violation[] {
  return errors.flatMap(({ instancePath: pointer, keyword, params, message = "is not valid", data }, at) => {
    if (keyword === RULE) return within(pointer, params.found);
    // An `if` only repeats that one of its branches failed.
    if (keyword === "if" && at) return [];
    if (keyword === "required")
      return { pointer: pointer + stepTo(params.missingProperty), rule: "is missing, but is required" };
    if (keyword === "additionalProperties")
      return { pointer: pointer + stepTo(params.additionalProperty), rule: NOT_ALLOWED };
    if (keyword === "false schema") return { pointer, rule: NOT_ALLOWED };
    const allowed = params.allowedValues?.map((each: Json) => jsonText(each)).join(", ");
    const rule = allowed ? `must be one of ${allowed}` : message.replace("NOT", "not");
    return { pointer, rule, value: exact(data, pointer) };
  });
}

function stepTo(name: string): string {
  return `/${name.replaceAll("~", "~0").replaceAll("/", "~1")}`;
}

function within(pointer: string, violations: Violation[]): Violation[] {
  return violations.map((violation) => ({ ...violation, pointer: pointer + violation.pointer }));
}

/** What is left of a schema for Ajv. The other keywords are added to `rules`. */
function structureOf(schema: unknown, rules: Rule[]): unknown {
  if (!isObject(schema)) return plainJson(schema as Json);
  const own: Rule[] = [];
  const kept: Keywords = {};
  for (const [keyword, wanted] of Object.entries(schema)) {
    const rule = ruleOf(keyword, wanted, schema);
    if (rule) own.push(rule);
    else kept[keyword] = wanted;
  }
  const structure = mapSubschemas(kept, (inner) => structureOf(inner, rules));
  for (const keyword in structure) if (/^m(in|ax)/.test(keyword)) structure[keyword] = plainJson(kept[keyword] as Json);
  // Ajv passes over a property of this name.
  const proto = Object.getOwnPropertyDescriptor(structure.properties ?? {}, "__proto__");
  if (proto) structure.patternProperties = { "^(__proto__)$": proto.value, ...(structure.patternProperties as object) };
  // Ajv skips `contains` after a tuple that is cut short, and in an empty list it keeps the last list's verdict.
  if ("contains" in structure) {
    const { contains, minContains, maxContains } = structure;
    const apart = { contains, minContains, maxContains, minItems: minContains === 0 ? 0 : 1 };
    structure.allOf = [structure.allOf ?? [], apart].flat();
    delete structure.contains;
  }
  const all: Rule = (value, data, validation) => own.flatMap((rule) => rule(value, data, validation));
  if (own.length) structure[RULE] = rules.push(own.length > 1 ? all : (own[0] as Rule)) - 1;
  return structure;
}

function ruleOf(keyword: string, wanted: Json, schema: Keywords): Rule | undefined {
  const { $ref } = schema;
  if (keyword === "$ref" && $ref) return (value, data, validation) => validation.check($ref(value), value, data);
  if (keyword.startsWith("unevaluated")) {
    const applies = keyword === "unevaluatedItems" ? Array.isArray : isObject;
    compile(wanted as LinkedSchema);
    return (value, data, validation) => {
      if (!applies(value)) return [];
      const check = (inner: LinkedSchema, key?: string): Violation[] =>
        key === undefined
          ? validation.recheck(inner, value, data)
          : within(
              stepTo(key),
              validation.recheck(inner, (value as JsonObject)[key] as Json, (data as JsonObject)[key]),
            );
      const keys = unevaluatedKeys(schema, value, (inner, key) => !check(inner, key).length);
      return keys.flatMap((key) => check(wanted as LinkedSchema, key));
    };
  }
  const judge = VALUE_RULES[keyword]?.(wanted, keyword);
  if (!judge) return undefined;
  return (value) => {
    const rule = judge(value);
    return rule ? [{ pointer: "", rule, value }] : [];
  };
}

/** The state of one document's validation. */
class Validation {
  /** The value that each schema is checking. */
  private readonly active = new Map<LinkedSchema, Json | undefined>();
  private readonly rechecked = new Map<LinkedSchema, Map<Json, Violation[]>>();

  constructor(private readonly cycles: boolean) {}

  check(schema: LinkedSchema, value: Json, data: unknown): Violation[] {
    const outer = this.active.get(schema);
    // A Cat includes Pet, which is one of Cat and Dog. The check that is under way covers the inner one.
    if (this.cycles && outer === value) return [];
    const { validate, rules } = compile(schema);
    // A string may be a property's name, which has no pointer.
    const exact = (part: unknown, pointer: string): Json =>
      (value === data || typeof part === "string" ? part : valueAt(value, pointer)) as Json;
    const callBack = (at: number, part: unknown, pointer = ""): Violation[] =>
      (rules[at] as Rule)(exact(part, pointer), part, this);
    this.active.set(schema, value);
    const valid = validate.call(callBack, data);
    this.active.set(schema, outer);
    return valid ? [] : fromAjv(validate.errors ?? [], exact);
  }

  /** Remembers its answers, or else each level of a tree would double the work. */
  recheck(schema: LinkedSchema, value: Json, data: unknown): Violation[] {
    const known = this.rechecked.get(schema) ?? new Map<Json, Violation[]>();
    this.rechecked.set(schema, known);
    const found = known.get(value) ?? this.check(schema, value, data);
    known.set(value, found);
    return found;
  }
}
