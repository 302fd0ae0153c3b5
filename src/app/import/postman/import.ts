import { isObject, type Json, type JsonObject } from "../../../base/data/json.js";
import { Failure } from "../../../base/problems/failure.js";
import { type Problem, type Span, startOf, warningAt } from "../../../base/problems/problem.js";
import { listed, quote } from "../../../base/words.js";
import { Attachments } from "../attachments.js";
import { Collected } from "../collected.js";
import { type Entry, type ImportedScenario, type Importer, step, todo } from "../model.js";
import {
  descriptionOf,
  itemFinder,
  listAt,
  pairsIn,
  readCollection,
  readEnvironment,
  scriptsOf,
  textAt,
} from "./collection.js";
import { itemSteps } from "./request.js";
import { type Script, scriptEntries } from "./script.js";
import { startOfUrl, urlTemplate } from "./url.js";
import { namesSetBy, Variables } from "./variables.js";

/** The collection, a folder or a request. */
interface Item {
  json: JsonObject;
  name: string;
  span: Span;
  /** The collection and the folders that it is in, the outermost first. */
  parents: Item[];
}

/** One spec, since a collection's requests run in order and share their cookies and variables. */
export const importPostman: Importer = (source, options) => {
  const json = readCollection(source);
  const name = textAt(json.info, "name") || "Collection";
  const find = itemFinder(source);
  const root: Item = { json, name, span: find(name), parents: [] };
  const items = requestsIn(root, find);
  if (!items.length)
    throw new Failure("This collection has no request", { span: startOf(source.name), hint: "Export another one." });

  const given = options.environments.map(readEnvironment);
  const [environment, ...others] = given;
  const collected = new Collected(options.asProject);
  const attachments = new Attachments(source, options);
  const owners = new Set(items.flatMap((item) => [...item.parents, item]));
  const scripts = [...owners].flatMap((item) => [
    ...scriptsOf(item.json, "prerequest"),
    ...scriptsOf(item.json, "test"),
  ]);
  const variables = new Variables(
    {
      globals: options.globals ? readEnvironment(options.globals).values : new Map(),
      collectionVariables: new Map(pairsIn(listAt(json, "variable"))),
      environment: environment?.values ?? new Map(),
    },
    others.map(({ values }) => values),
    new Set(scripts.flatMap(namesSetBy)),
    collected,
  );
  chooseBase(items, variables, collected);
  // The collection's own names come first, so that they stay as they are.
  for (const key of variables.keys()) variables.name(key);

  const converter = new Converter(variables, collected, attachments);
  const contexts = [
    step`Store ${"follow_redirects"} = ${"true"} in scenario`,
    step`Use HTTP session ${name}`,
    ...converter.noting(root.span, () => converter.scripts([root], "prerequest")),
  ];
  const scenarios = items.map((item) => converter.scenario(item));
  const values = variables.values();
  contexts.push(...converter.unconverted(root.span));
  const environments = (others.length ? given : []).map((each) => ({
    name: each.name,
    values: variables.valuesIn(each.values),
  }));
  const secrets = [...new Set(given.flatMap((each) => each.secrets))].map((key) => variables.name(key));
  const all = [...values, ...collected.values];
  return {
    name,
    specs: [{ name, description: descriptionOf(json.info), contexts, scenarios }],
    values: [...all.filter((each) => each.name === "base_url"), ...all.filter((each) => each.name !== "base_url")],
    environments,
    settings: secrets.length ? [["mask_secrets", secrets.join(", ")]] : [],
    files: attachments.copies,
    warnings: [...missingWarnings(variables, root.span), ...attachments.warnings],
  };
};

function requestsIn(folder: Item, find: (name: string) => Span): Item[] {
  return listAt(folder.json, "item").flatMap((entry: Json) => {
    const json = isObject(entry) ? entry : {};
    const name = textAt(json, "name") ?? "";
    const item = { json, name: name || "Unnamed", span: find(name), parents: [...folder.parents, folder] };
    return Array.isArray(json.item) ? requestsIn(item, find) : [item];
  });
}

/** What most URLs start with becomes base_url, if it is a whole address. */
function chooseBase(items: readonly Item[], variables: Variables, collected: Collected): void {
  const counts = new Map<string, number>();
  for (const { json } of items) {
    const start = startOfUrl(urlTemplate(json.request));
    if (start && /^(https?:\/\/|\{\{)/i.test(variables.starting(start)))
      counts.set(start, (counts.get(start) ?? 0) + 1);
  }
  const [start] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [];
  if (start?.startsWith("{{")) {
    variables.base = start.slice(2, -2);
    collected.hasBase = true;
  } else if (start) collected.origin(start);
}

function missingWarnings(variables: Variables, span: Span): Problem[] {
  const keys = [...variables.missing];
  if (!keys.length) return [];
  const hint = `Import again with --environment FILE, or set ${listed(keys.map((key) => variables.name(key)))} in a properties file. Steps fail until then.`;
  return [warningAt(span, `No value was found for ${listed(keys.map((key) => `{{${key}}}`))}`, hint)];
}

class Converter {
  constructor(
    private readonly variables: Variables,
    private readonly collected: Collected,
    private readonly attachments: Attachments,
  ) {}

  /** A request that is not whole is not sent. A test that is not converted fails last, after the values are stored. */
  scenario(item: Item): ImportedScenario {
    const { variables, attachments, collected } = this;
    const { json, span, parents } = item;
    const folders = parents.slice(1);
    const sending = this.noting(span, (fault) => {
      if (!json.request) {
        fault(`${quote(item.name)} is neither a request nor a folder`);
        return [];
      }
      const inherited = parents.map((parent) => parent.json).reverse();
      const before = this.scripts([...folders, item], "prerequest");
      return [...before, ...itemSteps(json, inherited, { span, variables, attachments, fault }, collected)];
    });
    const checks = this.noting(span, () => (json.request ? this.scripts([...parents, item], "test") : []));
    return {
      name: [...folders, item].map(({ name }) => name).join(" / "),
      description: descriptionOf(json.request) ?? descriptionOf(json),
      tags: folders.map(({ name }) => name),
      steps: [
        ...sending,
        ...checks.filter(({ kind }) => kind === "step"),
        ...checks.filter(({ kind }) => kind === "todo"),
      ],
    };
  }

  scripts(owners: readonly Item[], listen: Script["listen"]): Entry[] {
    return owners.flatMap(({ json, name, span }) =>
      scriptsOf(json, listen).flatMap((text) =>
        scriptEntries({ text, listen, owner: name, span }, this.variables, this.collected),
      ),
    );
  }

  /** The entries that `convert` gives, after a todo for each fault that it meets. */
  noting(span: Span, convert: (fault: (what: string) => void) => Entry[]): Entry[] {
    const faults = new Set<string>();
    const entries = convert((what) => faults.add(what));
    return [...[...faults].map((what) => todo(what, span)), ...this.unconverted(span), ...entries];
  }

  /** A todo for each dynamic variable with no match that was met since the last call. */
  unconverted(span: Span): Entry[] {
    const names = [...this.variables.unconverted];
    this.variables.unconverted.clear();
    return names.map((name) => todo(`Postman's {{${name}}} was not converted`, span));
  }
}
