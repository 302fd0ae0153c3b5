import { patternOf } from "../../base/paths/pattern.js";
import { errorAt, type Problem, place, type Span } from "../../base/problems/problem.js";
import type { Argument, Concept, Step } from "../../language/model.js";
import { looseKey, SLOT } from "../../language/step-text.js";
import type { StepDefinition, StepFamily } from "./definitions.js";
import { isInFirstRelease } from "./first-release.js";
import { lineOf, withNumbersQuoted } from "./wordings/line.js";
import { Rewording } from "./wordings/reword.js";
import { wordings } from "./wordings/table.js";

export type Target = StepDefinition | Concept;

/** An argument is undefined where a regular expression's optional group did not match. */
export interface StepMatch {
  target: Target;
  args: readonly (Argument | undefined)[];
}

export const KEYWORD = /^(?:given|when|then|and|but)\s+/i;

export function isConcept(target: Target): target is Concept {
  return "heading" in target;
}

export function spanOfTarget(target: Target): Span | undefined {
  return isConcept(target) ? target.heading.span : target.span;
}

/** Empty for a regular expression. */
export function keyOf(target: Target): string {
  return isConcept(target) ? target.heading.key : (target.key ?? "");
}

export function phraseOf(target: Target): string {
  return isConcept(target) ? target.heading.text : (target.shownAs ?? String(target.phrase));
}

/** Definitions of one strength. More than one for the same words is an ambiguity. */
class Tier {
  readonly exact = new Map<string, Target[]>();
  readonly patterns: StepDefinition[] = [];
  private looseKeys: Map<string, Target[]> | undefined;

  add(target: Target, key: string | undefined): void {
    this.looseKeys = undefined;
    const same = key === undefined ? undefined : this.exact.get(key);
    if (same) same.push(target);
    else if (key !== undefined) this.exact.set(key, [target]);
    else if (!isConcept(target)) this.patterns.push(target);
  }

  loose(key: string): Target[] | undefined {
    if (!this.exact.size) return undefined;
    if (!this.looseKeys) {
      this.looseKeys = new Map();
      for (const [exact, targets] of this.exact) {
        this.looseKeys.set(looseKey(exact), [...(this.looseKeys.get(looseKey(exact)) ?? []), ...targets]);
      }
    }
    return this.looseKeys.get(looseKey(key));
  }
}

/** Finds what a step means. A concept wins over the project's code, that over a dialect, and that over a built-in step. */
export class Registry {
  /** Words that are defined twice. */
  readonly problems: Problem[] = [];
  private readonly tiers = { concepts: new Tier(), project: new Tier(), dialects: new Tier(), builtIn: new Tier() };
  private rewording: Rewording | undefined;
  private readonly unopened: Set<StepFamily>;

  constructor(
    private readonly defined: readonly StepDefinition[],
    readonly concepts: readonly Concept[],
    private readonly families: readonly StepFamily[] = [],
  ) {
    this.unopened = new Set(families);
    const { concepts: conceptTier, project, dialects, builtIn } = this.tiers;
    for (const concept of concepts) conceptTier.add(concept, concept.heading.key);
    for (const definition of defined) {
      const { origin, key } = definition;
      (origin === "built-in" ? builtIn : origin === "project" ? project : dialects).add(definition, key);
    }
    for (const [first, ...others] of [...conceptTier.exact.values(), ...project.exact.values()]) {
      const earlier = first && spanOfTarget(first);
      for (const other of others) {
        const message = `The ${isConcept(other) ? "concept" : "step"} "${phraseOf(other)}" is defined twice`;
        this.problems.push(
          errorAt(
            spanOfTarget(other),
            message,
            `${earlier ? `The other is at ${place(earlier)}. ` : ""}Remove or reword one.`,
          ),
        );
      }
    }
  }

  get definitions(): readonly StepDefinition[] {
    return [...this.defined, ...this.families.flatMap((family) => family.steps())];
  }

  /** One match, none, or several if the step is ambiguous. */
  match(step: Pick<Step, "text" | "keyword" | "key" | "args">): StepMatch[] {
    const found = this.matchMain(step);
    return found.length
      ? found
      : this.matchOther({ ...step, key: step.keyword ? step.key : step.key.replace(KEYWORD, "") });
  }

  /** The built-in step with these words, in any letter case. */
  builtIn(key: string): StepDefinition | undefined {
    this.openFamilies(looseKey(key));
    const [target] = this.tiers.builtIn.loose(key) ?? [];
    return target && !isConcept(target) ? target : undefined;
  }

  /** By the definitions' own wordings only. */
  matchMain(step: Pick<Step, "text" | "keyword" | "key" | "args">): StepMatch[] {
    if (step.keyword) {
      const bare = this.matchWords(step, step.text.slice(step.keyword.length), step.key);
      return bare.length ? bare : this.matchWords(step, step.text, step.keyword + step.key);
    }
    const found = this.matchWords(step, step.text, step.key);
    if (found.length || !KEYWORD.test(step.text)) return found;
    return this.matchWords(step, step.text.replace(KEYWORD, ""), step.key.replace(KEYWORD, ""));
  }

  /** Any step may have its numbers unquoted, and a built-in one may be in another wording. */
  private matchOther(step: Pick<Step, "key" | "args">): StepMatch[] {
    const { concepts, project, dialects } = this.tiers;
    const { key, args } = withNumbersQuoted(step);
    const own = concepts.loose(key) ?? project.loose(key) ?? dialects.loose(key);
    if (own) return own.map((target) => ({ target, args }));
    const line = lineOf(step);
    if (!line) return [];
    this.rewording ??= new Rewording(wordings, (words) => this.builtIn(words));
    return this.rewording.read(line)?.steps.map(({ definition, args }) => ({ target: definition, args })) ?? [];
  }

  private matchWords(step: Pick<Step, "text" | "args">, text: string, key: string): StepMatch[] {
    const { args } = step;
    const { concepts, project, dialects, builtIn } = this.tiers;
    let targets = concepts.exact.get(key) ?? project.exact.get(key);
    // In gauge-js a block takes no parameter in the phrase. It must have one in the function, or it would go unread.
    if (!targets && args.at(-1)?.kind === "block") {
      const without = project.exact.get(key.slice(0, -` ${SLOT}`.length));
      if (without?.some((target) => !isConcept(target) && target.run.length >= args.length)) targets = without;
    }
    const own = targets || !project.patterns.length ? undefined : matchPatterns(project.patterns, step, text);
    if (own?.length) return own;
    if (!targets && !builtIn.exact.has(key)) this.openFamilies(looseKey(key));
    const exact = builtIn.exact.get(key);
    targets ??= dialects.exact.get(key);
    if (!targets) {
      const loose = concepts.loose(key) ?? project.loose(key) ?? dialects.loose(key);
      targets = loose && exact && isInFirstRelease(key) ? exact : loose;
    }
    if (!targets) {
      targets = exact ?? builtIn.loose(key);
      const mayBeForeign = dialects.patterns.length > 0 && !targets?.some((target) => isInFirstRelease(keyOf(target)));
      const foreign = mayBeForeign ? matchPatterns(dialects.patterns, step, text) : undefined;
      if (foreign?.length) return foreign;
    }
    return targets ? targets.map((target) => ({ target, args })) : matchPatterns(builtIn.patterns, step, text);
  }

  private openFamilies(key: string): void {
    for (const family of this.unopened) {
      if (!key.startsWith(family.start)) continue;
      this.unopened.delete(family);
      for (const definition of family.steps()) this.tiers.builtIn.add(definition, definition.key);
    }
  }
}

function matchPatterns(
  definitions: readonly StepDefinition[],
  step: Pick<Step, "text" | "args">,
  text: string,
): StepMatch[] {
  const skipped = step.text.length - text.length;
  const under = step.args.filter((arg) => arg.kind === "block" || arg.kind === "table");
  const inline = step.args.filter((arg) => "offset" in arg);
  // One character for one, so that places stay.
  const plain = text.replace(/[“”„]/g, '"').replace(/[\u00a0\u2007\u202f]/g, " ");
  return definitions.flatMap((target) => {
    const { source, flags } = target.phrase as RegExp;
    const whole = patternOf(`(?${flags.includes("i") ? "i" : ""}s)^(?:${source})$`);
    const places = whole.places(text) ?? (plain === text ? undefined : whole.places(plain));
    if (!places) return [];
    const groups = places.map((range): Argument | undefined => {
      if (!range) return undefined;
      const [offset, length] = [range[0] + skipped, range[1] - range[0]];
      // A group that is a whole argument gets its value, with or without the quotes in the group.
      const same = inline.find(
        (arg) =>
          (arg.offset === offset && arg.length === length) ||
          (arg.kind === "text" && arg.offset === offset - 1 && arg.length === length + 2),
      );
      return same ?? { kind: "text", text: text.slice(...range), offset, length };
    });
    return [{ target, args: [...groups, ...under] }];
  });
}
