import { call, partsOf } from "../../text.js";
import { check, guard } from "./checks.js";
import { claimAbout } from "./claims.js";
import { comparable } from "./comparisons.js";
import { including, matching } from "./contents.js";
import type { Context } from "./context.js";
import { copyOf, listMethod } from "./lists.js";
import {
  child,
  elementsOf,
  fixedType,
  giveUp,
  isFixed,
  joined,
  known,
  knownOf,
  type Meaning,
  numberOf,
  stringOf,
} from "./meaning.js";
import { claimed } from "./operators.js";
import { castGuards, existing } from "./shapes.js";
import { ISO, timeMethod } from "./times.js";

/** Methods of a string that are worked out at once if all that they need is known. */
const OF_STRINGS =
  /^(to(Lower|Upper)Case|trim|slice|substring|substr|split|charAt|concat|replace|replaceAll|startsWith|endsWith|repeat|padStart)$/;
const MAX_REPEATS = 10_000;

export function methodCall(owner: Meaning, name: string, args: readonly Meaning[], context: Context): Meaning {
  const [first, second] = args;
  if (owner.kind === "assertion") {
    owner.chain.follow(name, args);
    return owner;
  }
  if (owner.kind === "time") {
    if (owner.moment && /^(add|subtract)$/.test(name)) context.refuseInLoop();
    return timeMethod(owner, name, args);
  }
  if (owner.kind === "random") return randomMethod(owner, name, args);
  if (owner.kind === "pattern" && name === "test" && first)
    return claimed(claimAbout([first], ([subject], negated) => matching(subject, owner, negated)));
  if (owner.kind === "known" && typeof owner.value === "string" && OF_STRINGS.test(name) && args.every(isFixed))
    return ofKnownString(owner.value, name, args);
  const ofList = listMethod(owner, name, first, context);
  if (ofList) return ofList;

  if (owner.kind === "jsonpath") context.emit(guard(owner, "not null"));
  if (second && !/^(slice|substring|substr)$/.test(name)) giveUp();
  switch (name) {
    case "toString":
      if (first) return giveUp();
      return owner.kind === "known" || owner.kind === "text"
        ? joined([owner])
        : { kind: "cast", to: "string", of: owner };
    case "toLowerCase":
    case "toUpperCase":
      if (owner.kind === "cast" || (fixedType(owner) ?? "string") !== "string") return giveUp();
      return { kind: "cast", to: name === "toLowerCase" ? "lower" : "upper", of: owner };
    case "hasOwnProperty":
      return hasOwn(owner, first);
    case "has":
    case "includes": {
      if (!first || (name === "has" && owner.kind !== "body")) return giveUp();
      const type = context.checkedType(owner);
      if (fixedType(first) === "object") giveUp();
      return claimed(claimAbout([owner, first], ([whole, part], negated) => including(whole, part, negated, type)));
    }
    case "startsWith":
    case "endsWith": {
      const [text, after] = comparable(owner, first ?? giveUp());
      const steps = [
        ...castGuards(owner),
        ...guard(owner, "string"),
        check(owner, name.replace("With", " with"), text, after),
      ];
      if ((fixedType(owner) ?? "string") !== "string") giveUp();
      return claimed({ decided: () => undefined, steps: (holds) => (holds ? steps : giveUp()) });
    }
    case "join": {
      const separator = first ?? known(",");
      return joined((elementsOf(owner) ?? giveUp()).flatMap((item, at) => (at ? [separator, item] : item)));
    }
    default:
      return name === "slice" && !first ? copyOf(owner, context) : dayOf(owner, name, args);
  }
}

export function hasOwn(owner: Meaning, key: Meaning | undefined): Meaning {
  if (owner.kind !== "jsonpath") return giveUp();
  const member = child(owner, stringOf(key));
  return claimed(
    claimAbout([member], ([subject], negated) => [...guard(owner, "not null"), ...existing(subject, !negated)]),
  );
}

function ofKnownString(text: string, name: string, args: readonly Meaning[]): Meaning {
  const values = args.map(knownOf);
  if (values.some((value) => typeof value === "object")) giveUp();
  if (/^(repeat|padStart)$/.test(name) && !(Number(values[0]) * Math.max(text.length, 1) <= MAX_REPEATS)) giveUp();
  const result = Reflect.apply(Reflect.get(String.prototype, name), text, values) as string | string[] | boolean;
  return String(result).length > 100 * MAX_REPEATS ? giveUp() : known(result);
}

/** `Math.random().toString(36).substring(2, 8)` */
function randomMethod(
  random: Extract<Meaning, { kind: "random" }>,
  name: string,
  [first, second]: readonly Meaning[],
): Meaning {
  if (name === "toString" && numberOf(first) === 36 && !random.low && random.high === 1)
    return { ...random, base36: true };
  if (!random.base36 || !/^(slice|substring|substr)$/.test(name)) return giveUp();
  // The text has about 13 characters, and starts with "0.".
  const start = numberOf(first) < 0 && name !== "substring" ? 13 + numberOf(first) : numberOf(first);
  const end = second ? numberOf(second) + (name === "substr" ? start : 0) : 13;
  const length = Math.min(end, 13) - start;
  return start >= 2 && length > 0
    ? { kind: "text", text: call(`fake:alphanumeric:${length}`), type: "string" }
    : giveUp();
}

/** The day in `toISOString().slice(0, 10)` or `toISOString().split("T")[0]`. */
function dayOf(owner: Meaning, name: string, args: readonly Meaning[]): Meaning {
  const [part, ...others] = owner.kind === "text" ? partsOf(owner.text) : [];
  const source =
    typeof part === "object" && part.kind === "expression" && !others.length ? String(partsOf(part.inner)) : "";
  if (!source.endsWith(ISO)) return giveUp();
  const day: Meaning = { kind: "text", text: call(source.replace(/T%H.*/, "")), type: "string" };
  const written = `${name}(${args.map(knownOf)})`;
  if (written === "split(T)") return { kind: "list", items: [day, { kind: "api", name: "time of day" }] };
  return /^(slice|substring|substr)\(0,10\)$/.test(written) ? day : giveUp();
}
