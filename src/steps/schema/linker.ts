import { isObject, type Json, type JsonObject, memberOf, textOf, valueAt } from "../../base/data/json.js";
import { decoded } from "../../base/encodings.js";
import { patternOf } from "../../base/paths/pattern.js";
import { FORMATS } from "../../base/schema/formats.js";
import {
  checkingKeywords,
  type Draft,
  isChecking,
  type LinkedSchema,
  mapSubschemas,
  NAMES_SCHEMAS,
  subschemasOf,
} from "../../base/schema/keywords.js";
import { listed, quote } from "../../base/words.js";

/** A file of schemas. */
export interface SchemaDocument {
  root: Json;
  url: string;
  draft: Draft;
}

/** Where a schema stands. `base` is the address at which its references start. */
interface Place {
  document: SchemaDocument;
  base: string;
}

/** The dynamic anchors that are in force, and the schemas that have been linked under them. */
interface Scope {
  anchors: ReadonlyMap<string, JsonObject>;
  linked: Map<Json, LinkedSchema>;
}

const REFERENCES = ["$ref", "$dynamicRef", "$recursiveRef"];
/** Keywords that are known, and are not meant to check anything by themselves. */
const DESCRIBES =
  /^(x-.*|\$(schema|id|defs|comment|vocabulary|(a|dynamicA|recursiveA)nchor)|id|definitions|title|description|default|examples?|deprecated|(read|write)Only|content(MediaType|Encoding|Schema)|nullable|discriminator|xml|externalDocs)$/s;

/** Follows a JSON Schema's references by the rules of its draft. Throws an `Error` that says what is wrong with it. */
export class Linker {
  /** What checks nothing, though it seems to, each with a hint. */
  readonly warnings = new Map<string, string>();
  /** Documents, and schemas that have an id or an anchor, by address. */
  private readonly resources = new Map<string, Json>();
  private readonly places = new Map<Json, Place>();
  private readonly dynamicAnchors = new Map<string, Map<string, JsonObject>>();
  private readonly targets = new Map<Json, { target: Json; anchor?: string }[]>();
  /** The schemas that a value can get to. A mistake in any other does no harm. */
  private readonly reached = new Set<Json>();

  constructor(private readonly load: (uri: string, from: Draft) => Promise<SchemaDocument>) {}

  async link(document: SchemaDocument): Promise<LinkedSchema> {
    this.add(document, document.url);
    this.reached.add(document.root);
    for (const schema of this.reached) if (isObject(schema)) await this.visit(schema);
    return this.linked(document.root, { anchors: new Map(), linked: new Map() });
  }

  private add(document: SchemaDocument, uri: string): void {
    this.resources.set(uri, document.root);
    this.index(document.root, { document, base: uri });
  }

  private index(schema: Json | undefined, outer: Place): void {
    if (Array.isArray(schema)) for (const item of schema) this.index(item, outer);
    if (!isObject(schema) || this.places.has(schema)) return;
    const { document } = outer;
    const isRoot = schema === document.root;
    let { base } = outer;
    const name = (address: string): unknown => this.resources.has(address) || this.resources.set(address, schema);
    const id = (document.draft === "04" ? schema.id : undefined) ?? schema.$id;
    if (typeof id === "string" && (isRoot || !isBareReference(schema, document))) {
      const [address, fragment] = resolve(id, { document, base });
      name(address);
      if (fragment) name(`${address}#${fragment}`);
      // Only a web address is a better base for a file's references than where the file lies.
      if (!isRoot || /^https?:/i.test(id)) base = address;
    }
    this.places.set(schema, { document, base });
    for (const anchor of [schema.$anchor, schema.$dynamicAnchor]) if (anchor) name(`${base}#${anchor}`);
    // Draft 2019-09 has one dynamic anchor, with no name.
    const dynamic = schema.$recursiveAnchor === true ? "" : schema.$dynamicAnchor;
    if (typeof dynamic === "string") {
      this.dynamicAnchors.set(base, (this.dynamicAnchors.get(base) ?? new Map()).set(dynamic, schema));
      this.reached.add(schema);
    }
    for (const [keyword, value] of Object.entries(schema)) {
      const byName = isObject(value) && (NAMES_SCHEMAS.test(keyword) || /^(\$defs|definitions)$/.test(keyword));
      if (!/^(const|enum|default|examples?)$/.test(keyword))
        this.index(byName ? Object.values(value) : value, { document, base });
    }
  }

  private async visit(schema: JsonObject): Promise<void> {
    const place = this.places.get(schema) as Place;
    const { draft } = place.document;
    const references = REFERENCES.filter((keyword) => keyword in schema && (keyword === "$ref" || draft > "2019"));
    const targets = [];
    for (const keyword of references) {
      const ref = textOf(schema[keyword] as Json);
      const target = await this.find(ref, place);
      const anchor = memberOf(target, "$recursiveAnchor") === true ? "" : memberOf(target, "$dynamicAnchor");
      const dynamic = keyword !== "$ref" && ref.endsWith(`#${anchor}`);
      targets.push({ target, anchor: dynamic ? String(anchor) : undefined });
      this.reached.add(target);
    }
    this.targets.set(schema, targets);
    const others = Object.keys(schema).filter((key) => !references.includes(key) && !DESCRIBES.test(key));
    if (isBareReference(schema, place.document)) {
      const warning = `${listed(others.map(quote))} beside a $ref, which checks nothing in draft ${Number(draft)}`;
      if (others.length) this.warnings.set(warning, "Put the $ref in an allOf.");
      return;
    }
    const unknown = others.filter((keyword) => !isChecking(keyword, draft)).map((key) => `keyword ${quote(key)}`);
    if (typeof schema.format === "string" && !FORMATS.has(schema.format))
      unknown.push(`format ${quote(schema.format)}`);
    for (const what of unknown) this.warnings.set(`the unknown ${what}, which checks nothing`, "Check its spelling.");
    for (const source of [schema.pattern, ...Object.keys(schema.patternProperties ?? {})])
      if (typeof source === "string") patternOf(source);
    for (const inner of subschemasOf(checkingKeywords(schema, draft))) this.reached.add(inner);
  }

  private async find(ref: string, place: Place): Promise<Json> {
    const [address, fragment] = resolve(ref, place);
    if (!this.resources.has(address)) this.add(await this.load(address, place.document.draft), address);
    const resource = this.resources.get(address) as Json;
    const home = this.places.get(resource) ?? place;
    const pointed = /^(\/|$)/.test(fragment) ? valueAt(resource, fragment) : undefined;
    const found = pointed ?? (fragment === "/" ? resource : this.resources.get(`${home.base}#${fragment}`));
    if (!isObject(found) && typeof found !== "boolean") throw new Error(`the $ref ${quote(ref)} leads to no schema`);
    this.index(found, home);
    return found;
  }

  private linked(schema: Json, outer: Scope): LinkedSchema {
    if (!isObject(schema)) return schema as LinkedSchema;
    const known = outer.linked.get(schema);
    if (known) return known;
    const { document, base } = this.places.get(schema) as Place;
    // Of the dynamic anchors with one name, the first on the way here wins.
    const anchors = new Map([...(this.dynamicAnchors.get(base) ?? []), ...outer.anchors]);
    const scope = anchors.size > outer.anchors.size ? { anchors, linked: new Map() } : outer;
    const own = isBareReference(schema, document) ? {} : checkingKeywords(schema, document.draft);
    const result = mapSubschemas(own, (inner: Json) => this.linked(inner, scope));
    // Schemas that are copied from OpenAPI 3.0 have this.
    if (own.type && schema.nullable === true) result.type = [own.type, "null"].flat();
    const [first, ...more] = (this.targets.get(schema) ?? []).map(({ target, anchor }) => ({
      $ref: () => this.linked((anchor !== undefined && anchors.get(anchor)) || target, scope),
    }));
    if (more.length) result.allOf = [result.allOf ?? [], more].flat();
    outer.linked.set(schema, Object.assign(result, first));
    return result;
  }
}

/** Up to draft 7, what stands beside a `$ref` does not count. A schema that names no draft did not ask for that. */
function isBareReference(schema: JsonObject, { root, draft }: SchemaDocument): boolean {
  return "$ref" in schema && draft < "2019" && /draft/.test(String(memberOf(root, "$schema")));
}

function resolve(ref: string, { document, base }: Place): [address: string, fragment: string] {
  const [address = "", fragment = ""] = ref.split(/#(.*)/s);
  // An id such as a URN is no base for a file's name.
  const start = [base, document.url].find((each) => URL.canParse(address, each));
  return [!address ? base : start ? new URL(address, start).href : address, decoded(fragment)];
}
