import { andThen } from "../and-then.js";
import { childPath, type Json } from "../data/json.js";
import { remembered } from "../once.js";
import { Failure } from "../problems/failure.js";
import type { Content, DataFormat } from "./content.js";
import type { Found } from "./found.js";
import { compileJsonPath, rooted } from "./jsonpath.js";
import { absentDoubt, absentHint, type DeadEnd, joined, type Segment } from "./jsonpath-doubts.js";
import { jsonMatch } from "./match.js";
import { STRING } from "./quoted.js";

const PART = new RegExp(String.raw`${STRING}|\.\.|[.[\]]|[^.[\]'"]+|.`, "gs");
const SINGULAR = new RegExp(String.raw`^\.?(?:\[\s*(?:-?\d+|(${STRING}))\s*\]|(${STRING})|([^.[*]+))$`, "s");

/** What follows the `$`, cut before each dot or bracket that is not inside brackets. */
export const segmentsOf: (path: string) => Segment[] = remembered((path) => {
  const texts: string[] = [];
  let depth = 0;
  for (const part of rooted(path).slice(1).match(PART) ?? []) {
    const starts = !depth && /^[.[]/.test(part) && !/^\.+$/.test(texts.at(-1) ?? "");
    texts.push(starts ? part : (texts.pop() ?? "") + part);
    depth += Number(part === "[") - Number(part === "]");
  }
  return texts.map((text) => {
    const [whole, inBrackets, quoted, plain] = SINGULAR.exec(text) ?? [];
    return { text, plural: !whole, name: (inBrackets ?? quoted)?.slice(1, -1) ?? plain };
  });
});

/** The names with which a path starts. All that it reads is under them. */
export const leadingNames: (path: string) => string[] = remembered((path) => {
  const segments = /[$^#|]|@(?![.[\s])/.test(rooted(path).slice(1)) ? [] : segmentsOf(path);
  const end = segments.findIndex(({ name }) => name === undefined || /^\d+$|[\\`]/.test(name));
  return segments.slice(0, end < 0 ? undefined : end).map(({ name = "" }) => name);
});

export function jsonPathOf(keys: readonly (string | number)[]): string {
  return keys.reduce<string>((path, key) => (typeof key === "number" ? `${path}[${key}]` : childPath(path, key)), "$");
}

/** What a JSON path finds, with what messages need to say where, and why not. */
export function byJsonPath(content: Content, path: string, format?: DataFormat): Found | Promise<Found> {
  return andThen(content.jsonMatches(path, format), (values) => {
    const search = new Search(content, segmentsOf(path), format);
    const found: Found = {
      label: path,
      matches: values.map(jsonMatch),
      plural: search.segments.some(isPlural),
      places: () => search.places(search.segments.length),
      gaps: () => search.gaps(values.length),
    };
    return values.length ? found : withDeadEnd(found, search);
  });
}

async function withDeadEnd(found: Found, search: Search): Promise<Found> {
  const end = await search.deadEnd();
  return { ...found, absentHint: () => end && absentHint(end), absentDoubt: async () => end && absentDoubt(end) };
}

function isPlural({ plural }: Segment): boolean {
  return plural;
}

class Search {
  constructor(
    private readonly content: Content,
    readonly segments: readonly Segment[],
    private readonly format?: DataFormat,
  ) {}

  async deadEnd(): Promise<DeadEnd | undefined> {
    for (let length = this.segments.length - 1; length >= 0; length--) {
      const values = await this.values(length);
      if (!values.length) continue;
      const root = await this.content.data(this.format);
      return { path: this.start(length), values, rest: this.segments.slice(length), root };
    }
    return undefined;
  }

  async places(length: number): Promise<string[]> {
    const { locateStandard } = await import("./jsonpath-standard.js");
    const data = await this.content.data(this.format);
    return orNone(async () => locateStandard(this.start(length), data).map(jsonPathOf));
  }

  /** After each part that selects several items, the names that follow must be in all of them. */
  async gaps(matches: number): Promise<string[]> {
    const gaps: string[] = [];
    for (const [at, { plural }] of this.segments.entries()) {
      const rest = this.segments.slice(at + 1);
      const next = rest.findIndex(isPlural);
      const names = joined(next < 0 ? rest : rest.slice(0, next));
      if (!plural || !names) continue;
      const items = await this.values(at + 1);
      if (next < 0 && items.length === matches) continue;
      const query = await compileJsonPath(`$${names}`);
      const lacking = items.flatMap((item, index) => (query(item).length ? [] : [index]));
      const places = lacking.length ? await this.places(at + 1) : [];
      for (const index of lacking) gaps.push(places[index] ? places[index] + names : `${names} of item ${index + 1}`);
    }
    return gaps;
  }

  private start(length: number): string {
    return `$${joined(this.segments.slice(0, length))}`;
  }

  private values(length: number): Promise<Json[]> {
    return orNone(() => this.content.jsonPath(this.start(length), this.format));
  }
}

/** A part of a path in another tool's syntax may be no path by itself. */
async function orNone<T>(work: () => Promise<T[]>): Promise<T[]> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Failure) return [];
    throw error;
  }
}
