import { fileURLToPath, pathToFileURL } from "node:url";
import { isObject, type Json, type JsonObject, memberOf, pointerName } from "../../base/data/json.js";
import { ExactNumber } from "../../base/data/numbers.js";
import { parseJson } from "../../base/data/parse-json.js";
import { decoded } from "../../base/encodings.js";
import { Failure, problemOf } from "../../base/problems/failure.js";
import { lineSpan, type Problem, type Span, startOf } from "../../base/problems/problem.js";
import { quote } from "../../base/words.js";
import { isInside, type ProjectFiles } from "../../project/files.js";
import { offsetOf } from "./offset.js";

interface DocumentFile {
  /** As messages show it. */
  name: string;
  text: string;
}

/** Where an object or list stands: in its parent, or at the top of a file. */
type Home = { parent: object; key: string } | DocumentFile;

/** Gives the text of the file at an absolute path, or throws a `Failure`. */
export type ReadFile = (path: string) => Promise<string>;

/** Something wrong at a member of an object. Its line is looked up only if it is shown. */
export class Fault extends Failure {
  constructor(
    message: string,
    hint: string,
    readonly node: object,
    readonly key?: string,
  ) {
    super(message, { hint });
  }
}

/** An OpenAPI file and those that it refers to, with every `$ref` looked up. */
export class Sources {
  /** The text of each file that was read, by its absolute path. */
  readonly texts = new Map<string, string>();
  /** The schemas under `components` or `definitions`, by name. */
  schemas: JsonObject = {};
  /** For each discriminator, a `$ref` for each value in its `mapping`. That of `defaultMapping` has no key. */
  readonly mappings = new Map<Json | undefined, Map<string | undefined, JsonObject>>();
  private readonly homes = new Map<object, Home>();
  /** Files, and schemas that have an `$id` or `$anchor`, by address. */
  private readonly resources = new Map<string, Json | Failure>();
  private readonly pending: { node: JsonObject; ref: string; base: string; file: string }[] = [];
  private readonly targets = new Map<JsonObject, Json | Fault>();

  constructor(
    private readonly files: ProjectFiles,
    private readonly path: string,
    private readonly readOther?: ReadFile,
  ) {}

  /** Reads the first file. */
  async open(text?: string): Promise<Json> {
    const root = await this.load(this.path, text ?? this.files.readText(this.path));
    const schemas = memberOf(memberOf(root, "components"), "schemas") ?? memberOf(root, "definitions");
    if (isObject(schemas)) this.schemas = schemas;
    return root;
  }

  /** Reads the other files. A `$ref` that leads nowhere fails only once it is followed. */
  async link(): Promise<void> {
    const known = new Map<string, Json | Failure>();
    for (const { node, ref, base, file } of this.pending) {
      const key = `${base} ${ref}`;
      let target = known.get(key);
      if (target === undefined) {
        target = await this.find(ref, base);
        // Many files give a schema an $id, yet write its references from the file.
        if (target instanceof Failure && base !== file) target = await this.find(ref, file);
        known.set(key, target);
      }
      if (target instanceof Failure) {
        const message = `The $ref ${quote(ref)} cannot be followed: ${target.message}`;
        this.targets.set(node, new Fault(message, target.explanation.hint ?? "Check its spelling.", node, "$ref"));
      } else this.targets.set(node, target);
    }
  }

  /** Whether every `$ref` leads to something. */
  isWhole(): boolean {
    try {
      for (const node of this.targets.keys()) this.follow(node);
      return true;
    } catch (error) {
      if (error instanceof Fault) return false;
      throw error;
    }
  }

  /** What an object's own `$ref` names, or undefined if it has none. */
  target(node: JsonObject): Json | undefined {
    const target = this.targets.get(node);
    if (target instanceof Fault) throw target;
    return target;
  }

  /** The end of a chain of `$ref`s. Members that stand beside a `$ref` are laid over it. */
  follow(value: Json | undefined): Json | undefined {
    if (!isObject(value) || !this.targets.has(value)) return value;
    const chain = new Set<JsonObject>();
    let end: Json | undefined = value;
    for (; isObject(end) && this.targets.has(end); end = this.target(end)) {
      if (chain.has(end)) {
        const message = `The $ref ${quote(String(end.$ref))} leads back to itself`;
        throw new Fault(message, "Point it at something that is more than a $ref.", end, "$ref");
      }
      chain.add(end);
    }
    const beside = [...chain].reverse().flatMap((link) => Object.entries(link).filter(([key]) => key !== "$ref"));
    if (!beside.length || !isObject(end)) return end;
    const merged = { ...end, ...Object.fromEntries(beside) };
    return this.derived(merged, end);
  }

  /** An object that was made from one in a file, and whose faults are shown there. */
  derived(made: JsonObject, from: JsonObject): JsonObject {
    this.homes.set(made, this.homes.get(from) as Home);
    return made;
  }

  /** The line of an object, or of one of its members. */
  async spanOf(node: object, key?: string): Promise<Span> {
    const keys = key === undefined ? [] : [key];
    let home = this.homes.get(node);
    for (; home && "parent" in home; home = this.homes.get(home.parent)) keys.unshift(home.key);
    if (!home) return startOf(this.files.display(this.path));
    return spanAt(home, await offsetOf(home, keys));
  }

  async problemOf(error: Failure): Promise<Problem> {
    return problemOf(error, error instanceof Fault ? await this.spanOf(error.node, error.key) : undefined);
  }

  private async load(path: string, text: string): Promise<Json> {
    const source = { name: this.files.display(path), text };
    const root = await parse(source);
    const url = pathToFileURL(path).href;
    this.texts.set(path, text);
    this.resources.set(url, root);
    this.index(root, source, url, url);
    return root;
  }

  private index(value: Json | undefined, home: Home, outerBase: string, file: string): void {
    if (typeof value !== "object" || value === null || value instanceof ExactNumber || this.homes.has(value)) return;
    this.homes.set(value, home);
    let base = outerBase;
    if (!Array.isArray(value)) {
      const {
        $id = "parent" in home ? undefined : value.$self,
        $anchor = value.$dynamicAnchor,
        $ref = value.$dynamicRef,
      } = value;
      if (typeof $id === "string" && !$id.includes("#") && URL.canParse($id, base)) {
        base = new URL($id, base).href;
        if (!this.resources.has(base)) this.resources.set(base, value);
      }
      if (typeof $anchor === "string") this.resources.set(`${base}#${$anchor}`, value);
      if (typeof $ref === "string") this.pending.push({ node: value, ref: $ref, base, file });
      if (typeof value.propertyName === "string") this.indexMapping(value, base, file);
    }
    for (const key of Object.keys(value)) {
      const item = (value as JsonObject)[key];
      if (typeof item === "object") this.index(item, { parent: value, key }, base, file);
    }
  }

  private indexMapping(discriminator: JsonObject, base: string, file: string): void {
    const mapping = isObject(discriminator.mapping) ? discriminator.mapping : {};
    const links = new Map<string | undefined, JsonObject>();
    const fallback = discriminator.defaultMapping;
    for (const [key, to] of [...Object.entries(mapping), ...(fallback ? [[undefined, fallback] as const] : [])]) {
      const isName = !/[/#]|\.(json|ya?ml)$/i.test(String(to));
      const link = { $ref: isName ? `${pathToFileURL(this.path)}#/components/schemas/${to}` : String(to) };
      this.index(
        link,
        key === undefined ? { parent: discriminator, key: "defaultMapping" } : { parent: mapping, key },
        base,
        file,
      );
      links.set(key, link);
    }
    this.mappings.set(discriminator, links);
  }

  private async find(ref: string, base: string): Promise<Json | Failure> {
    const [address = "", fragment = ""] = ref.split(/#(.*)/s);
    if (address && !URL.canParse(address, base)) return new Failure("it is not an address");
    const url = address ? new URL(address, base).href : base;
    if (!this.resources.has(url)) this.resources.set(url, await this.fetch(url));
    let found = this.resources.get(url);
    if (found instanceof Failure) return found;
    if (fragment && !fragment.startsWith("/")) found = this.resources.get(`${url}#${fragment}`);
    else {
      for (const part of fragment.split("/").slice(1)) {
        const key = pointerName(decoded(part));
        found = Array.isArray(found) && /^\d+$/.test(key) ? found[Number(key)] : memberOf(found as Json, key);
      }
    }
    return found ?? new Failure("nothing is there");
  }

  private async fetch(url: string): Promise<Json | Failure> {
    if (!url.startsWith("file:///")) {
      return new Failure("only files on this computer are read", {
        hint: "Save that file beside this one, and refer to it by its name.",
      });
    }
    try {
      const path = fileURLToPath(url);
      if (this.readOther) return await this.load(path, await this.readOther(path));
      // A file of the project may not reach out of it. One that lies elsewhere has its neighbours there.
      if (isInside(this.files.root, this.path)) this.files.resolve(path);
      else if (!/\.(json|ya?ml)$/i.test(path)) return new Failure("it is not a JSON or YAML file");
      return await this.load(path, this.files.readText(path));
    } catch (error) {
      if (error instanceof Failure) return error;
      if (error instanceof TypeError || error instanceof URIError) return new Failure("it is not a file name");
      throw error;
    }
  }
}

async function parse(source: DocumentFile): Promise<Json> {
  const { name, text } = source;
  try {
    if (/\.json$/i.test(name) || (/^\s*\{\s*"/.test(text) && !/\.ya?ml$/i.test(name))) return parseJson(text, name);
    return await (await import("../../base/data/parse-yaml.js")).parseYaml(text, name);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const line = Number(/\bline (\d+)/.exec(error.message)?.[1] ?? 1);
    const span = lineSpan(name, line, text.split("\n")[line - 1] ?? "");
    throw new Failure(error.message, { ...error.explanation, span });
  }
}

function spanAt({ name, text }: DocumentFile, offset: number): Span {
  const start = offset ? text.lastIndexOf("\n", offset - 1) + 1 : 0;
  const end = text.indexOf("\n", offset);
  const line = text.slice(start, end < 0 ? undefined : end);
  const number = text.slice(0, start).split("\n").length;
  return { file: name, line: number, column: offset - start + 1, length: line.length - (offset - start), text: line };
}
