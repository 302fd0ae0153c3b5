import type { Text } from "../../text.js";
import { schemaCheck } from "./checks.js";
import { type Equality, equalTo, oneOf } from "./comparisons.js";
import { filterValue } from "./contents.js";
import {
  type Check,
  type Claim,
  fixedType,
  giveUp,
  isFixed,
  known,
  knownOf,
  type Meaning,
  samePath,
  stringOf,
  UNDEFINED,
  Unconvertible,
} from "./meaning.js";
import { truthy } from "./shapes.js";

type Build = (subjects: [Meaning, Meaning], negated: boolean) => Check[];

/** For claims of the form `subject === value`, so that `a === 1 || a === 2` can become one step. */
const choices = new WeakMap<Claim, { subject: Meaning; values: Meaning[] }>();

/** A variable that has no value yet is undefined in the script. */
export function present(meaning: Meaning): Meaning {
  return meaning.kind === "text" && meaning.state === "unset" ? UNDEFINED : meaning;
}

function assumed(meaning: Meaning, status: number | undefined): Meaning {
  if (meaning.kind === "status" && status) return known(status);
  return meaning.kind === "text" && meaning.constant !== undefined ? known(meaning.constant) : meaning;
}

function converts(make: () => unknown): boolean {
  try {
    make();
    return true;
  } catch (error) {
    if (error instanceof Unconvertible) return false;
    throw error;
  }
}

/** A claim about one or two subjects. */
export function claimAbout(given: [Meaning, Meaning?], build: Build): Claim {
  const subjects: [Meaning, Meaning] = [present(given[0]), present(given[1] ?? UNDEFINED)];
  return {
    parts: subjects,
    steps: (holds) => build(subjects, !holds),
    decided(status) {
      const fixed: [Meaning, Meaning] = [assumed(subjects[0], status), assumed(subjects[1], status)];
      if (!fixed.every(isFixed)) return undefined;
      return [true, false].find((holds) => converts(() => build(fixed, !holds).length && giveUp()));
    },
  };
}

export function equalityClaim(a: Meaning, b: Meaning, how: Equality): Claim {
  const claim = claimAbout([a, b], ([subject, expected], negated) => equalTo(subject, expected, negated, how));
  const [subject, value] = a.kind === "jsonpath" || isFixed(b) ? [a, b] : [b, a];
  const isExact = how !== "loose" || subject.kind === "status";
  if (subject.kind === "typeof") choices.set(claim, { subject: subject.of, values: [{ kind: "typeof", of: value }] });
  else if (isExact) choices.set(claim, { subject, values: [value] });
  const isSet = subject.kind === "text" && subject.state === "set";
  if (isSet && (value.kind === "undefined" || (value.kind === "known" && value.value === null)))
    claim.decided = () => false;
  claim.filter = (item) => {
    if (subject.kind !== "jsonpath" || !samePath({ path: subject.path.slice(0, item.path.length) }, item)) giveUp();
    return isExact ? ["@", subject.path.slice(item.path.length), " == ", filterValue(value)] : giveUp();
  };
  return claim;
}

/** That a value counts as true in a condition. */
export function claimOf(meaning: Meaning): Claim {
  if (meaning.kind === "claim") return meaning.claim;
  if (meaning.kind === "logical") {
    const { operator, left, right, guards } = meaning;
    if (operator === "??") giveUp();
    return combined(operator === "&&", claimOf(left), claimOf(right), guards);
  }
  const claim = claimAbout([meaning], ([subject], negated) => truthy(subject, negated));
  // A variable that an earlier script has set is taken to hold something. The claim's steps check that.
  if (meaning.kind === "text" && meaning.state === "set" && meaning.constant === undefined) claim.decided = () => true;
  if (/^(list|record|items|response|function)$/.test(meaning.kind)) claim.decided = () => true;
  return claim;
}

export function opposite(claim: Claim): Claim {
  return {
    parts: [claim],
    steps: (holds) => claim.steps(!holds),
    decided(status) {
      const truth = claim.decided(status);
      return truth === undefined ? truth : !truth;
    },
    filter: (item): Text => ["!(", claim.filter?.(item) ?? giveUp(), ")"],
  };
}

/** `&&` if `both`, else `||`. The right side, with its guards, counts only if the left one leaves the result open. */
function combined(both: boolean, left: Claim, right: Claim, guards: readonly Check[]): Claim {
  const [first, second] = [choices.get(left), choices.get(right)];
  const isChoice = !both && first && second && sameSubject(first.subject, second.subject);
  const values = isChoice ? [...first.values, ...second.values] : [];
  const claim: Claim = {
    parts: [left, right],
    steps(holds) {
      const throughRight = (): Check[] => [...left.steps(both), ...guards, ...right.steps(holds)];
      if (holds === both || left.decided() === both) return throughRight();
      if (left.decided() === !both) return left.steps(holds);
      if (!isChoice) return giveUp();
      if (values.some(({ kind }) => kind === "typeof"))
        return first.subject.kind === "jsonpath"
          ? [schemaCheck(first.subject, { type: [...new Set(values.flatMap(typesOf))] })]
          : giveUp();
      // What a subject of a fixed type can never be is left out, such as a text's being undefined.
      const possible = values.filter(({ kind }) => kind !== "undefined" || !fixedType(first.subject));
      return oneOf(
        first.subject,
        possible.map((each) => (each.kind === "known" ? each.value : giveUp())),
        false,
      );
    },
    decided(status) {
      const truth = left.decided(status);
      return truth === both ? right.decided(status) : truth;
    },
    filter(item) {
      const [a, b] = [left, right].map((side) => side.filter?.(item) ?? giveUp());
      const isPlain = guards.every(({ fact }) => fact && samePath(fact, item));
      return isPlain ? ["(", a ?? "", both ? " && " : " || ", b ?? "", ")"] : giveUp();
    },
  };
  if (isChoice) choices.set(claim, { subject: first.subject, values });
  return claim;
}

/** As in `value === null || typeof value === "string"`. */
function typesOf(choice: Meaning): string[] {
  if (choice.kind !== "typeof") return knownOf(choice) === null ? ["null"] : giveUp();
  const type = stringOf(choice.of);
  if (type === "object") return ["object", "array"];
  return /^(string|number|boolean)$/.test(type) ? [type] : giveUp();
}

function sameSubject(a: Meaning, b: Meaning): boolean {
  if (a.kind === "jsonpath" && b.kind === "jsonpath") return samePath(a, b);
  return a === b || (a.kind === b.kind && /^(status|body)$/.test(a.kind));
}
