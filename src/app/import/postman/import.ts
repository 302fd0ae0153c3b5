import { isObject, type Json } from "../../../base/data/json.js";
import { Failure } from "../../../base/problems/failure.js";
import { type Problem, type Span, startOf, warningAt } from "../../../base/problems/problem.js";
import { listed } from "../../../base/words.js";
import { Attachments } from "../attachments.js";
import { Collected } from "../collected.js";
import { entriesOf, type ImportedSpec, type Importer, step } from "../model.js";
import { textsOf } from "../rewrite.js";
import { namesIn, valueNamed } from "../text.js";
import {
  descriptionOf,
  itemFinder,
  listAt,
  readCollection,
  readEnvironment,
  scriptsOf,
  textAt,
  valuesIn,
} from "./collection.js";
import { readData } from "./data.js";
import { Converter, type Item } from "./scenarios.js";
import { startOfUrl, urlTemplate } from "./url.js";
import { Variables } from "./variables.js";

/** One spec, since a collection's requests run in order and share their cookies and variables. */
export const importPostman: Importer = async (source, options) => {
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
  const data = options.data && (await readData(options.data));
  const files = {
    globals: options.globals ? readEnvironment(options.globals).values : new Map(),
    collectionVariables: valuesIn(listAt(json, "variable")),
    environment: environment?.values ?? new Map(),
  };
  const otherEnvironments = others.map(({ values }) => values);
  const variables = new Variables(
    { files, otherEnvironments, columns: data?.columns ?? new Map(), scripts },
    collected,
  );
  chooseBase(items, variables, collected);
  // The collection's own names come first, so that they stay as they are.
  for (const key of variables.keys()) variables.name(key);
  if (data) variables.counter = collected.freeName("iteration");

  const converter = new Converter(variables, collected, attachments);
  const converted = converter.convert(items);
  const contexts = [
    step`Store ${"follow_redirects"} = ${"true"} in scenario`,
    step`Use HTTP session ${name}`,
    ...converted.contexts,
  ];
  const values = variables.values();
  contexts.push(...converter.unconverted(root.span));
  const spec: ImportedSpec = { name, description: descriptionOf(json.info), contexts, scenarios: converted.scenarios };
  const { counter } = variables;
  if (data && counter) {
    // A context that uses a column makes every scenario run for every row, as in Postman.
    contexts.unshift(step`Print ${["Iteration ", valueNamed(counter)]}`);
    const keys = [...data.columns.keys()];
    const cell = (text: string | undefined, at: number): string => text ?? variables.starting(`{{${keys[at]}}}`);
    spec.table = [
      [counter, ...keys.map((key) => variables.name(key))],
      ...data.rows.map((row, at) => [String(at + 1), ...row.map(cell)]),
    ];
  }
  const environments = (others.length ? given : []).map((each) => ({
    name: each.name,
    values: variables.valuesIn(each.values),
  }));
  const secrets = [...new Set(given.flatMap((each) => each.secrets))]
    .flatMap((key) => variables.allNames(key))
    .flatMap((each) => [each, ...(data?.rows ?? []).map((_, at) => `row${at + 1}_${each}`)]);
  const all = [...values, ...collected.values];
  return {
    name,
    specs: [spec],
    values: [...all.filter((each) => each.name === "base_url"), ...all.filter((each) => each.name !== "base_url")],
    environments,
    settings: secrets.length ? [["mask_secrets", secrets.join(", ")]] : [],
    files: attachments.copies,
    warnings: [
      ...missingWarnings(variables, namesIn([entriesOf(spec).map(textsOf), all.map(({ value }) => value)]), root.span),
      ...attachments.warnings,
      ...(data?.warnings ?? []),
    ],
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

function missingWarnings(variables: Variables, used: readonly string[], span: Span): Problem[] {
  const missing = [...variables.missing].filter(([name]) => used.includes(name));
  if (!missing.length) return [];
  const names = listed(missing.map(([name]) => name));
  const hint = `Import again with --environment FILE or --data FILE, or set ${names} in a properties file. Steps fail until then.`;
  return [warningAt(span, `No value was found for ${listed(missing.map(([, key]) => `{{${key}}}`))}`, hint)];
}
