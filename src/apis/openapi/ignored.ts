import { isObject, type Json, type JsonObject, memberOf } from "../../base/data/json.js";
import { Failure } from "../../base/problems/failure.js";
import { nearest } from "../../base/problems/nearest.js";
import { FORMATS } from "../../base/schema/formats.js";
import { literalSource, quote } from "../../base/words.js";
import type { OpenApi, Route } from "./model.js";

const OPERATION = /^([A-Za-z-]+|\*)\s+(\/\S*)\s*(.*)$/s;
/** One step of a path, as messages write it. */
const STEP = String.raw`(?:\.[^.[\s]+|\[\d+\]|\["(?:[^"\\]|\\.)*"\])`;
const PATH_PIECE = new RegExp(String.raw`\.(?=\.[^.])|\[\*\]|${STEP}`, "g");
const FORMS =
  'Write "GET /users", "GET /users $[*].email", "User.email", "format email", "status 401", "header ETag" or "optional nulls".';

/** The faults of a description that the setting `openapi_ignore` sets aside. */
export class Ignored {
  readonly formats = new Set<string>();
  /** A member that is not required may be null. */
  optionalNulls = false;
  /** The names of members, by the schema that declares them. */
  readonly members = new Map<Json, string[]>();
  /** Without an operation, a part is set aside in all of them. Without a part, the whole operation is. */
  private readonly parts: { operation?: string; part?: RegExp }[] = [];

  constructor(private readonly api: OpenApi) {}

  /** Throws a `Failure` if the entry names nothing in the description. */
  add(entry: string): void {
    const refuse = (why: string, hint: string): never => {
      throw new Failure(`The setting openapi_ignore has ${quote(entry)}, ${why}`, { hint });
    };
    const unknown = (kind: string, name: string, known: string[]): never => {
      const near = nearest(name, known);
      return refuse(`but there is no such ${kind}`, near ? `Did you mean ${quote(near)}?` : FORMS);
    };
    const [, method, path, rest = entry] = OPERATION.exec(entry) ?? [];
    const operation = method && nameOf({ method: method.toUpperCase(), path: path ?? "" });
    const operations = [...this.api.operations, ...this.api.broken].map(nameOf);
    if (operation && !operations.includes(operation)) unknown("operation", operation, operations);

    const [, format] = /^format\s+(\S+)$/i.exec(rest) ?? [];
    if (!rest) this.parts.push({ operation });
    else if (/^(status\s+[1-5]\d\d|header\s+[\w-]+|content\s+type)$/i.test(rest))
      this.parts.push({ operation, part: new RegExp(`^${rest.replace(/\s+/, " ")}$`, "i") });
    else if (rest.startsWith("$")) {
      const pieces = rest.match(PATH_PIECE) ?? [];
      if (`$${pieces.join("")}` !== rest) refuse("which is not a plain path", 'Write it like "$.users[*].email".');
      if (!operation && pieces.every((piece) => /^(\.\*?|\[\*\])$/.test(piece)))
        refuse("which would leave every body unchecked", 'Put an operation before it, as in "GET /users $".');
      this.parts.push({ operation, part: new RegExp(`^\\$${pieces.map(patternOf).join("")}${STEP}*$`) });
    } else if (operation) refuse("which cannot be understood", FORMS);
    else if (/^optional\s+nulls?$/i.test(rest)) this.optionalNulls = true;
    else if (format) this.formats.add(FORMATS.has(format) ? format : unknown("format", format, [...FORMATS.keys()]));
    else {
      const members = this.namedMembers();
      const [schema, name] = members.get(rest) ?? this.forbidden(rest) ?? unknown("member", rest, [...members.keys()]);
      this.members.set(schema, [...(this.members.get(schema) ?? []), name]);
    }
  }

  /** `part` is a path in the body, or is like `status 401`, `header ETag` or `content type`. */
  has(route: Pick<Route, "method" | "path">, part?: string): boolean {
    return this.parts.some(
      (each) =>
        (!each.operation || each.operation === nameOf(route)) &&
        (!each.part || (part !== undefined && each.part.test(part))),
    );
  }

  /** Each member of a named schema, as in `User.email`, with the part of that schema which declares it. */
  private namedMembers(): Map<string, [JsonObject, string]> {
    const members = new Map<string, [JsonObject, string]>();
    for (const [owner, schema] of Object.entries(this.api.sources.schemas)) {
      for (const part of [schema, memberOf(schema, "allOf")].flat().filter(isObject)) {
        const names = isObject(part.properties) ? Object.keys(part.properties) : [];
        for (const name of [...names, ...(Array.isArray(part.required) ? part.required.map(String) : [])])
          if (!members.has(`${owner}.${name}`)) members.set(`${owner}.${name}`, [part, name]);
      }
    }
    return members;
  }

  /** A schema that allows no other members may lack one that the server sends. */
  private forbidden(entry: string): [JsonObject, string] | undefined {
    const dot = entry.lastIndexOf(".");
    const schema = dot > 0 ? memberOf(this.api.sources.schemas, entry.slice(0, dot)) : undefined;
    const closed = isObject(schema) && (schema.additionalProperties ?? schema.unevaluatedProperties) === false;
    return closed ? [schema, entry.slice(dot + 1)] : undefined;
  }
}

export function nameOf({ method, path }: Pick<Route, "method" | "path">): string {
  return `${method} ${path}`;
}

function patternOf(piece: string): string {
  if (piece === ".") return `${STEP}*`;
  return piece === "[*]" || piece === ".*" ? STEP : literalSource(piece);
}
