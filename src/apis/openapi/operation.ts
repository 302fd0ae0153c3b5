import { isNested, isObject, type Json, type JsonObject, memberOf, textOf } from "../../base/data/json.js";
import { nearest } from "../../base/problems/nearest.js";
import { subschemasOf } from "../../base/schema/keywords.js";
import { listed, quote } from "../../base/words.js";
import type {
  DeclaredResponse,
  Media,
  Operation,
  Parameter,
  RequestBody,
  Route,
  Schema,
  SecurityScheme,
} from "./model.js";
import { Fault, type Sources } from "./sources.js";

const PLACES = ["path", "query", "header", "cookie"] as const;
export const SHAPING = ["type", "properties", "items", "allOf", "oneOf", "anyOf"];
/** How many combinations of a server's variables are kept. */
const SERVER_FORMS = 100;

/** A name or a sentence. YAML reads some of them as numbers. */
export function wordsOf(value: Json | undefined): string | undefined {
  return value === undefined || value === null || isNested(value) ? undefined : textOf(value);
}

/** Without `wanted` nothing would be checked, so a key that was meant for it, or for a place under it, is a fault. */
export function refuseMisspeltKey(node: JsonObject, wanted: string, strays: readonly string[] = [], hint = ""): void {
  if (node[wanted] !== undefined) return;
  for (const key of Object.keys(node)) {
    const misspelt = !key.startsWith("x-") && nearest(key, [wanted]);
    if (misspelt || strays.includes(key))
      throw new Fault(
        `${quote(key)} means nothing here`,
        misspelt ? `Did you mean ${quote(wanted)}?` : hint,
        node,
        key,
      );
  }
}

/** Reads the parts of operations. Each method throws a `Fault` at what is wrong. */
export class OperationReader {
  /** What a parameter's `in` may be. */
  protected readonly places: readonly string[] = [...PLACES, "querystring"];
  /** Schemas in which every `$ref` is known to lead somewhere. */
  private readonly sound = new Set<JsonObject>();
  private readonly allSound: boolean;

  constructor(
    protected readonly sources: Sources,
    protected readonly root: JsonObject,
  ) {
    this.allSound = sources.isWhole();
  }

  /** A member that must be an object if it is there, with its `$ref` followed. */
  object(parent: JsonObject | Json[], key: string): JsonObject | undefined {
    const value = this.sources.follow(Array.isArray(parent) ? parent[Number(key)] : memberOf(parent, key));
    if (value === undefined || value === null || isObject(value)) return value ?? undefined;
    const name = Array.isArray(parent) ? "This item" : quote(key);
    throw new Fault(`${name} must hold names and values`, "Check its indentation or its brackets.", parent, key);
  }

  /** The first of the owners that names servers decides. */
  servers(...owners: JsonObject[]): string[] {
    const servers = owners.map((owner) => this.objects(owner, "servers")).find((list) => list.length) ?? [];
    const urls = servers.flatMap((server) => {
      if (typeof server.url !== "string") throw new Fault("A server has no url", "Add its url.", server);
      let forms = [server.url];
      for (const [name, variable] of this.members(server, "variables")) {
        const values = new Set([variable.default, variable.enum].flat().flatMap((value) => wordsOf(value) ?? []));
        if (!values.size || !server.url.includes(`{${name}}`)) continue;
        forms = forms.flatMap((form) => [...values].map((value) => form.split(`{${name}}`).join(value)));
        forms = forms.slice(0, SERVER_FORMS);
      }
      return forms.map((form) => form.replace(/\/$/, ""));
    });
    return urls.length ? urls : [""];
  }

  operation(route: Route, node: JsonObject, pathItem: JsonObject): Operation {
    return {
      ...route,
      operationId: wordsOf(node.operationId),
      summary: wordsOf(node.summary ?? pathItem.summary),
      description: wordsOf(node.description ?? pathItem.description),
      tags: this.list(node, "tags").map(textOf),
      deprecated: node.deprecated === true,
      parameters: this.parameters(route.path, [pathItem, node]),
      requestBody: this.requestBody(node, pathItem),
      responses: this.responses(node),
      security: this.security(node.security ? node : this.root),
      node,
    };
  }

  protected requestBody(operation: JsonObject, _pathItem: JsonObject): RequestBody | undefined {
    const body = this.object(operation, "requestBody");
    return body && { required: body.required === true, content: this.content(body) };
  }

  protected list(parent: JsonObject, key: string): Json[] {
    const value = parent[key] ?? [];
    if (Array.isArray(value)) return value;
    throw new Fault(`${quote(key)} must be a list`, "Start each item with a dash, or put them in [ ].", parent, key);
  }

  private objects(parent: JsonObject, key: string): JsonObject[] {
    const list = this.list(parent, key);
    return list.map((_, at) => this.object(list, String(at))).filter((item) => item !== undefined);
  }

  private members(parent: JsonObject, key: string): [string, JsonObject][] {
    const map = this.object(parent, key) ?? {};
    return Object.keys(map).map((name) => [name, this.object(map, name) ?? {}]);
  }

  /** The name, place and node of each. An operation's own parameter replaces its path's. */
  protected parameterNodes(owners: JsonObject[]): [name: string, place: string, node: JsonObject][] {
    const merged = new Map<string, [string, string, JsonObject]>();
    for (const node of owners.flatMap((owner) => this.objects(owner, "parameters"))) {
      const name = wordsOf(node.name);
      const place = this.places.find((each) => each === node.in);
      if (!name) throw new Fault("A parameter has no name", "Add its name.", node);
      if (!place) {
        const body = this.places.includes("body") ? "" : " A body goes in requestBody.";
        const hint = `Set "in" to ${listed(this.places, "or")}.${body}`;
        throw new Fault(`The parameter ${quote(name)} does not say where it goes`, hint, node, "in");
      }
      merged.set(`${place} ${place === "header" ? name.toLowerCase() : name}`, [name, place, node]);
    }
    return [...merged.values()];
  }

  private parameters(path: string, owners: JsonObject[]): Parameter[] {
    const parameters = this.parameterNodes(owners).flatMap(([name, written, node]) => {
      const place = PLACES.find((each) => each === written.replace("querystring", "query"));
      return place ? this.parameter(name, place, node) : [];
    });
    for (const [, name = ""] of path.matchAll(/\{([^{}]+)\}/g))
      if (!parameters.some((each) => each.in === "path" && each.name === name))
        parameters.push(this.parameter(name, "path", {}));
    return parameters;
  }

  protected parameter(name: string, place: Parameter["in"], node: JsonObject): Parameter {
    const [media] = this.content(node);
    const usual = place === "query" || place === "cookie" ? "form" : "simple";
    const style = node.in === "querystring" ? node.in : (wordsOf(node.style) ?? usual);
    return {
      name,
      in: place,
      required: place === "path" || node.required === true,
      description: wordsOf(node.description),
      schema: this.schema(node) ?? media?.schema,
      example: this.example(node) ?? media?.example,
      style,
      explode: typeof node.explode === "boolean" ? node.explode : /^(form|cookie|querystring)$/.test(style),
      mediaType: media?.type,
    };
  }

  private responses(operation: JsonObject): DeclaredResponse[] {
    refuseMisspeltKey(operation, "responses");
    const responses = this.object(operation, "responses") ?? {};
    const statuses = Object.keys(responses).filter((key) => !key.startsWith("x-"));
    return statuses.map((status) => {
      if (!/^([1-5](\d\d|XX|xx)|default)$/.test(status))
        throw new Fault(`${quote(status)} is not a status`, "Write it like 200, 4XX or default.", responses, status);
      const node = this.object(responses, status) ?? {};
      const content = this.responseContent(node, status, operation);
      return {
        status: status.replace("xx", "XX"),
        description: wordsOf(node.description),
        headers: this.members(node, "headers").map(([name, header]) => this.parameter(name, "header", header)),
        content,
      };
    });
  }

  protected responseContent(response: JsonObject, _status: string, _operation: JsonObject): Media[] {
    const strays = ["schema", "application/json", ...SHAPING];
    refuseMisspeltKey(response, "content", strays, "Write it like content: { application/json: { schema: … } }.");
    for (const [, media] of this.members(response, "content"))
      if (!media.itemSchema)
        refuseMisspeltKey(media, "schema", SHAPING, 'Put the schema, or its $ref, under "schema".');
    return this.content(response);
  }

  private content(owner: JsonObject): Media[] {
    return this.members(owner, "content").map(([type, node]) => {
      if (!type.includes("/")) {
        const hint = 'Put a type such as application/json between "content" and "schema".';
        throw new Fault(`${quote(type)} is not a content type`, hint, owner.content as JsonObject, type);
      }
      return {
        type,
        schema: this.schema(node),
        itemSchema: this.schema(node, "itemSchema"),
        example: this.example(node),
      };
    });
  }

  private example(owner: JsonObject): Json | undefined {
    if (owner.example !== undefined || !isObject(owner.examples)) return owner.example;
    try {
      const example = this.sources.follow(Object.values(owner.examples)[0]);
      return memberOf(example, "dataValue") ?? memberOf(example, "value");
    } catch (error) {
      // An operation works without its examples.
      if (error instanceof Fault) return undefined;
      throw error;
    }
  }

  protected schema(owner: JsonObject, key = "schema"): Schema | undefined {
    const schema = owner[key];
    if (schema === undefined || typeof schema === "boolean") return schema;
    if (!isObject(schema))
      throw new Fault("A schema must hold names and values", "Write it like { type: string }.", owner, key);
    if (this.allSound) return schema;
    const reached = new Set([schema]);
    for (const each of reached) {
      this.sources.follow(each);
      for (const inner of [this.sources.target(each), ...subschemasOf(each)])
        if (isObject(inner) && !this.sound.has(inner)) reached.add(inner);
    }
    for (const each of reached) this.sound.add(each);
    return schema;
  }

  private security(owner: JsonObject): SecurityScheme[][] {
    return this.objects(owner, "security").map((choice) => Object.keys(choice).map((id) => this.securityScheme(id)));
  }

  /** A scheme that the file does not describe has no type. Responses can be checked all the same. */
  protected securityScheme(id: string): SecurityScheme {
    const schemes = this.object(this.object(this.root, "components") ?? {}, "securitySchemes") ?? {};
    const node = this.object(schemes, id.replace(/^#\/components\/securitySchemes\//, "")) ?? {};
    return {
      id,
      type: wordsOf(node.type) ?? "",
      scheme: wordsOf(node.scheme)?.toLowerCase(),
      name: wordsOf(node.name),
      in: wordsOf(node.in),
    };
  }
}
