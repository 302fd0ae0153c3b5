import { textOf } from "../../base/data/json.js";
import { isNumeric } from "../../base/data/numbers.js";
import { wordsOf } from "../../base/words.js";
import { imply, type Part } from "./parts.js";

/** Numbers that move when anything is created or changed. */
const COUNTING =
  /(^| )(count|num|size|stock|balance|available|version|pages|position|rank|number)( |$)|^total |^open |s total$/;
/** Those of them that rest on other records, or on work that the server does later. */
const UNOWNED = /(^| )(size|position|rank|number)$/;
/** A whole number that is named as things are, such as "messages", counts them. Units and limits do not. */
const THINGS =
  /^(?!max|min|.*(seconds|minutes|hours|days|weeks|months|years|cents|digits|decimals)$).*[a-z]{2}[^isu ]s$/;
const STATISTICS = /\/(stats|statistics|metrics)$/;
/** Values beside a list that say where its page is among the others. */
const PAGING = /(^| )(next|prev|previous|first|last|from|to|more|after|before|end)( |$)/;

/** Signing in and searching use POST too, but leave the data as it was. */
export function isWrite(method: string, address: string): boolean {
  return !/^(GET|HEAD|OPTIONS|QUERY|)$/.test(method) && !/\/(log-?in|sign-?in|token|search)\/?$/i.test(address);
}

/** What a request asked for. */
export interface Target {
  method: string;
  /** The address without its query. */
  address: string;
  /** The address names a record that its scenario created, so each run finds it in the same state. */
  own: boolean;
}

/** What a run has changed on the server, and so which counts and lists will differ in the next run. */
export class Writes {
  /** By address: how many records were added there, less those that were deleted. */
  private readonly added = new Map<string, number>();

  note(method: string, address: string, status: number): void {
    if (!isWrite(method, address) || status >= 400) return;
    const count = (at: string, more: number): unknown => this.added.set(at, (this.added.get(at) ?? 0) + more);
    count(address, 1);
    if (method === "DELETE") count(address.replace(/\/[^/]*$/, ""), -1);
  }

  allowFor(parts: Map<string, Part>, target: Target): void {
    if (!this.added.size) return;
    const growing = this.growingLists(parts, target);
    const all = [...parts.values()];
    const isGet = target.method === "GET";
    const isCollection = (part: Part): boolean =>
      isGet && !target.own && Array.isArray(part.value) && !isOfRecord(part, parts);
    const hasSteadyPage =
      !growing.size && all.some((part) => isCollection(part) && !part.plural && !part.differs && part.digest !== "[0]");
    for (const part of all) {
      if (part.plural && growing.has(listOf(part))) {
        // Tomorrow's items share with today's only what the request asked of them.
        if (!part.filtered) part.expressions = undefined;
        part.varies = part.growing = true;
        if (Array.isArray(part.value) && part.value.length) parts.delete(part.path);
      } else if (growing.has(part.path) || isCollection(part)) part.varies = true;
      else if (growing.size && !part.plural && PAGING.test(wordsOf(part.name))) part.varies = true;
      else if (part.subject === "xpath" && part.plural && !part.uniform) part.varies ||= isGet && !target.own;
      else if (isMovingCount(part, parts, target)) {
        part.varies = true;
        if (hasSteadyPage && isTotal(part, parts) && !part.differs) imply(part, `is at least "${textOf(part.value)}"`);
      }
    }
  }

  /** Those that the specs add to and do not clean up, and those that hold something of this run. */
  private growingLists(parts: ReadonlyMap<string, Part>, { method, address, own }: Target): Set<string> {
    const growing = new Set<string>();
    if (own) return growing;
    const writes = isWrite(method, address);
    const isAddedTo = method === "GET" && Boolean(this.added.get(address));
    for (const part of parts.values()) {
      // Some servers list with POST. But a list inside a record that was just written is that record's.
      const isFresh = part.fresh && !(writes && isOfRecord({ path: listOf(part) }, parts));
      if (part.plural && (isFresh || (isAddedTo && part.subject === "xpath"))) growing.add(listOf(part));
      else if (isAddedTo && !part.plural && Array.isArray(part.value) && !isOfRecord(part, parts))
        growing.add(part.path);
    }
    return growing;
  }
}

/** The path of the outermost list that a part is in. XML has no lists, so its repeated elements count as one. */
function listOf({ subject, path }: Part): string {
  return subject === "xpath" ? "/" : path.slice(0, path.indexOf("[*]"));
}

function isOfRecord({ path }: Pick<Part, "path">, parts: ReadonlyMap<string, Part>): boolean {
  const parent = path.replace(/(\.[^.[]+|\[[^[]*\])$/, "");
  return parent !== path && ["id", "uuid", "uid"].some((name) => parts.has(`${parent}.${name}`));
}

/** The number of a list's items, on all its pages. */
function isTotal(part: Part, parts: ReadonlyMap<string, Part>): boolean {
  return (
    /^(total|count|total (count|items|elements|results))$/.test(wordsOf(part.name)) &&
    /^\d+$/.test(textOf(part.value)) &&
    !part.plural &&
    !isOfRecord(part, parts)
  );
}

function isCount(part: Part, parts: ReadonlyMap<string, Part>, { method, address }: Target): boolean {
  const text = textOf(part.value);
  if (part.subject === "status" || !isNumeric(text)) return false;
  const words = wordsOf(part.name);
  if (COUNTING.test(words)) return true;
  if (method !== "GET") return false;
  const isOfThings = THINGS.test(words) && /^\d+$/.test(text) && !part.plural && !isOfRecord(part, parts);
  return isOfThings || STATISTICS.test(address) || isTotal(part, parts);
}

function isMovingCount(part: Part, parts: ReadonlyMap<string, Part>, target: Target): boolean {
  if (!isCount(part, parts, target)) return false;
  const { method, own } = target;
  if (part.typed && Number(parts.get("status")?.value) === 201) return false;
  const { keys } = part;
  // A record inside the scenario's own, such as its owner, is not the scenario's own.
  const isOuter = keys.length === 1 || (keys.length === 2 && (keys[0] === "data" || !isOfRecord(part, parts)));
  return !(own && method === "GET" && isOuter && !UNOWNED.test(wordsOf(part.name)));
}
