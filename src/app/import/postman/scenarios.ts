import type { JsonObject } from "../../../base/data/json.js";
import type { Span } from "../../../base/problems/problem.js";
import { quote } from "../../../base/words.js";
import type { Attachments } from "../attachments.js";
import type { Collected } from "../collected.js";
import { type Entry, type ImportedScenario, step, todo } from "../model.js";
import { textsOf } from "../rewrite.js";
import { namesIn, partsOf, plainText } from "../text.js";
import { descriptionOf, scriptsOf } from "./collection.js";
import { itemSteps } from "./request.js";
import { isRequest, pruned } from "./script/checks.js";
import type { Exchange, Script } from "./script/context.js";
import { convertScript } from "./script/script.js";
import { sentRequest } from "./script/sent.js";
import type { Variables } from "./variables.js";

/** The collection, a folder or a request. */
export interface Item {
  json: JsonObject;
  name: string;
  span: Span;
  /** The collection and the folders that it is in, the outermost first. */
  parents: Item[];
}

/** The first that is found in a request's own script tells which status it is written for. */
const EXPECTED_STATUS = [
  /(?<!not)\.have\.status\(\s*([1-5]\d\d)\s*\)|\.code\s*\)\.to(?:\.be)?\.(?:eql|equals?)\(\s*([1-5]\d\d)\s*\)/,
  /\]\s*=\s*responseCode\.code\s*===?\s*([1-5]\d\d)\b/,
  /(?:[cC]ode|[sS]tatus)\w*\s*[!=]==?\s*(2\d\d)\b|\bcase\s+(2\d\d)\s*:/,
];

export class Converter {
  /** For each scenario, the steps of the collection's own pre-request script. */
  private readonly openings: Entry[][] = [];

  constructor(
    private readonly variables: Variables,
    private readonly collected: Collected,
    private readonly attachments: Attachments,
  ) {}

  /** Steps that all scenarios start with are taken out of them, and are the `contexts`. */
  convert(items: readonly Item[]): { contexts: Entry[]; scenarios: ImportedScenario[] } {
    const scenarios = items.map((item, at) => this.scenario(item, items[at + 1]));
    const [contexts = []] = this.openings;
    const start = JSON.stringify(contexts);
    const isShared = scenarios.every(({ steps }) => JSON.stringify(steps.slice(0, contexts.length)) === start);
    if (!isShared) return { contexts: [], scenarios };
    return { contexts, scenarios: scenarios.map((each) => ({ ...each, steps: each.steps.slice(contexts.length) })) };
  }

  /** A todo for each dynamic variable with no match that was met since the last call. */
  unconverted(span: Span): Entry[] {
    const names = [...this.variables.unconverted];
    this.variables.unconverted.clear();
    return names.map((name) => todo(`Postman's {{${name}}} was not converted`, span));
  }

  /** A request that is not whole is not sent. A test that is not converted fails last, after the values are stored. */
  private scenario(item: Item, next: Item | undefined): ImportedScenario {
    const { json, span, parents } = item;
    const names = parents.slice(1).map(({ name }) => name);
    const steps = json.request
      ? this.steps(item, next)
      : [todo(`${quote(item.name)} is neither a request nor a folder`, span)];
    const description = descriptionOf(json.request) ?? descriptionOf(json);
    return { name: [...names, item.name].join(" / "), description, tags: names, steps };
  }

  private steps(item: Item, next: Item | undefined): Entry[] {
    const { variables, attachments, collected } = this;
    const { json, span, parents, name } = item;
    const entries: Entry[] = [];
    const exchange: Exchange = { name, next: next?.name, variables, collected, entries, headers: [], kept: new Set() };
    const run = (owners: readonly Item[], listen: Script["listen"]): void => {
      for (const owner of owners)
        for (const text of scriptsOf(owner.json, listen))
          convertScript({ text, listen, owner: owner.name, inherited: owner !== item, span: owner.span }, exchange);
    };
    variables.startRequest(name);
    run(parents.slice(0, 1), "prerequest");
    const opening = new Set(entries);
    run([...parents.slice(1), item], "prerequest");

    const faults = new Set<string>();
    const inherited = parents.map((parent) => parent.json).reverse();
    const sending = itemSteps(
      json,
      inherited,
      { span, variables, attachments, fault: (what) => faults.add(what) },
      collected,
    );
    const added = exchange.headers.map(
      ([header, value]) => step`With header ${header}: ${collected.inHeader(header, value)}`,
    );
    sending.splice(sending.findLastIndex(isRequest), 0, ...added);
    entries.push(...[...faults].map((what) => todo(what, span)), ...this.unconverted(span), ...sending);

    const sent = entries.length;
    const own = scriptsOf(json, "test")
      .join("\n")
      .replace(/^\s*\/\/.*/gm, "");
    const [, first, second] = EXPECTED_STATUS.map((pattern) => pattern.exec(own)).find(Boolean) ?? [];
    exchange.status = Number(first ?? second) || undefined;
    exchange.sent = sentRequest(json.request, variables.frozen());
    run([...parents, item], "test");
    const checks = [...entries.splice(sent), ...this.unconverted(span)];
    // A test's name stands in its To do, and so is left out if no step of that test remains.
    const kept = withoutDetours(pruned([...entries, ...checks]));
    this.openings.push(kept.filter((entry) => opening.has(entry)));
    const isLate = (entry: Entry): boolean => entry.kind === "todo" && checks.includes(entry);
    return [...kept.filter((entry) => !isLate(entry)), ...kept.filter(isLate)];
  }
}

/** A script's own variable that is only passed on to one of Postman's needs no step of its own. */
function withoutDetours(entries: readonly Entry[]): Entry[] {
  const uses = new Map<string, number>();
  for (const name of namesIn(entries.map(textsOf))) uses.set(name, (uses.get(name) ?? 0) + 1);
  return entries.filter((entry, at) => {
    const next = entries[at + 1];
    if (entry.kind !== "step" || next?.kind !== "step" || next.words[0] !== "Store ") return true;
    const [name = "", value = ""] = entry.words.at(-1) === " in scenario" ? entry.args : [];
    const [passed, ...others] = partsOf(next.args[1] ?? "");
    const isPassedOn = typeof passed === "object" && passed.kind === "value" && passed.name === plainText(name);
    if (!isPassedOn || others.length || uses.get(passed.name) !== 1) return true;
    next.args = [next.args[0] ?? "", value];
    return false;
  });
}
