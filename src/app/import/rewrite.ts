import type { Entry, ImportedSpec, ImportedValue, Step } from "./model.js";
import { partsOf, type Text, withValues } from "./text.js";

function withSteps(spec: ImportedSpec, change: (step: Step) => Step): ImportedSpec {
  const changed = (entry: Entry): Entry => (entry.kind === "step" ? change(entry) : entry);
  return {
    ...spec,
    contexts: spec.contexts?.map(changed),
    scenarios: spec.scenarios.map((scenario) => ({ ...scenario, steps: scenario.steps.map(changed) })),
  };
}

export function withTexts(spec: ImportedSpec, change: (text: Text) => Text): ImportedSpec {
  return withSteps(spec, (step) => ({
    ...step,
    args: step.args.map(change),
    block: step.block === undefined ? undefined : change(step.block),
    table: step.table?.map(([name, value]) => [change(name), change(value)]),
  }));
}

export function textsOf(entry: Entry): Text {
  return entry.kind === "step" ? [entry.args, entry.block ?? "", entry.table ?? []] : "";
}

export function renamed(text: Text, names: ReadonlyMap<string, string>): Text {
  return withValues(text, (part) => ({ ...part, name: names.get(part.name) ?? part.name }));
}

/** `${base_url}/users` becomes `/users`, where that is the same address for each of the `values` named base_url. */
export function withRelativeUrls(spec: ImportedSpec, values: readonly ImportedValue[]): ImportedSpec {
  const bases = values.filter(({ name }) => name === "base_url").map(({ value }) => partsOf(value));
  if (!bases.length || bases.flat().some((part) => typeof part === "string" && /[?#]|(?<![:/])\/$/.test(part)))
    return spec;
  return withSteps(spec, (step) => {
    const [base, path, ...rest] = step.words[0] === "Request " ? partsOf(step.args[1] ?? "") : [];
    const relative = typeof base === "object" && base.kind === "value" && base.name === "base_url";
    return relative && typeof path === "string" && path.startsWith("/")
      ? { ...step, args: [step.args[0] ?? "", [path, rest]] }
      : step;
  });
}
