import { Failure } from "../../base/problems/failure.js";
import { entriesOf, type Imported, type ImportedSpec, type ImportedValue, step } from "./model.js";
import { textsOf, withRelativeUrls, withTexts } from "./rewrite.js";
import { specText } from "./spec-text.js";
import { namesIn, placeholder, plainText, type Text, withValues } from "./text.js";

/** Values that hold each other many times over would fill the memory when written out. */
const MAX_VALUES = 1_000_000;

/** One spec that needs no properties file: plain values are stored by its first steps, and others are written out. */
export function printedSpec({ name, specs, values }: Imported): Promise<string> {
  const [only, ...others] = specs;
  const whole = only && !others.length ? only : joinedSpecs(name, specs);
  const computed = new Map(
    values.filter(({ value }) => plainText(value) === undefined).map((each) => [each.name, each]),
  );
  let count = 0;
  const writtenOut = (text: Text, chain: readonly string[] = []): Text =>
    withValues(text, (part) => {
      const found = part.kind === "value" && !chain.includes(part.name) && computed.get(part.name);
      if (!found) return part;
      if (++count > MAX_VALUES)
        throw new Failure("The variables hold each other too often to be written out", { hint: "Use --out." });
      return startingValue({ ...found, value: writtenOut(found.value, [...chain, part.name]) });
    });

  const spec = withTexts(whole, (text) => writtenOut(text));
  const used = new Set(namesIn(entriesOf(spec).map(textsOf)));
  const stored = values.filter((each) => used.has(each.name) && !computed.has(each.name));
  const contexts = stored.map((each) => step`Store ${each.name} = ${startingValue(each)} in scenario`);
  return specText(withRelativeUrls({ ...spec, contexts: [...contexts, ...(spec.contexts ?? [])] }, stored));
}

function startingValue({ name, value, yields }: ImportedValue): Text {
  return yields ? placeholder(`${name}:-`, value) : value;
}

function joinedSpecs(name: string, specs: readonly ImportedSpec[]): ImportedSpec {
  const scenarios = specs.flatMap((spec) =>
    spec.scenarios.map((scenario) => ({
      ...scenario,
      tags: [spec.name, ...(scenario.tags ?? [])],
      steps: [...(spec.contexts ?? []), ...scenario.steps],
    })),
  );
  return { name, scenarios };
}
