import { Failure } from "../../base/problems/failure.js";
import { nearest } from "../../base/problems/nearest.js";
import type { ProjectFiles } from "../../project/files.js";
import { dataPiece, flattened, joined, type Piece, placed, splitAtColons } from "./pieces.js";

export interface CallContext {
  readonly scope: {
    readonly files: ProjectFiles;
    readonly functions: ReadonlyMap<string, ExpressionFunction>;
    nextSeed(): string;
  };
  /** Evaluates the author's text. */
  text(text: string): Promise<Piece[]>;
}

export interface ExpressionFunction {
  name: string;
  /** How it is written, as in `!{random:1:6}`. */
  usage: string;
  help: string;
  /** How many arguments it takes. The last one keeps any further colons. */
  least: number;
  most: number;
  /** It takes a time shift after its name, as in `!{time+3d}`. */
  shifts?: boolean;
  /** `pieces` are the arguments again, for a function that must tell typed text from data. */
  call(
    args: string[],
    context: CallContext,
    shift: string,
    pieces: readonly Piece[][],
  ): string | Piece[] | Promise<string | Piece[]>;
}

/** Names that people try, with what to write. */
const GUESSES: [RegExp, string][] = [
  [/^(now|date_?time|current_?time|iso_?(date|time(stamp)?))$/i, "For the time now, write !{utc} or !{time}."],
  [/^(date|today|current_?date)$/i, "For today's date, write !{time:%Y-%m-%d}."],
  [/^(tomorrow|yesterday)$/i, "Tomorrow is !{time+1d:%Y-%m-%d}, and yesterday is !{time-1d:%Y-%m-%d}."],
  [/^(timestamp|epoch|unix|millis)/i, "For Unix time, write !{utc:%s} in seconds, or !{utc:%s%L} in milliseconds."],
  [
    /^(sign|token|hs256|hmac.*url.*)$/i,
    "For a signed JWT, write !{jwt:KEY:CLAIMS}. For a signature alone, write !{hmacsha256:KEY:TEXT}.",
  ],
  [/^(guid|random_?uuid|new_?uuid)$/i, "For a new random id, write !{uuid}."],
  [
    /^(faker|random.+|e?mail|name|phone|address|city)$/i,
    "For made-up data, write !{fake:email}, !{fake:name} and so on.",
  ],
];

/** Calls the function that the inside of a `!{…}` names. */
export async function callFunction(body: readonly Piece[], context: CallContext): Promise<Piece> {
  let [head = [], rest] = splitAtColons(body, 2);
  if (!rest) [head = [], rest] = splitAtColons(flattened(body), 2);
  const [, name = "", shift = ""] = /^(.*?)\s*([+-]-?[\d.].*)?$/s.exec(joined(head).trim()) ?? [];
  const { functions } = context.scope;
  const whole = functions.get((name + shift).toLowerCase());
  const found = whole ?? functions.get(name.toLowerCase());
  if (!found || (!whole && !found.shifts)) {
    const near = nearest(name, functions.keys());
    const others = "docs/expressions.md lists the functions. For the plain text !{, write !!{.";
    const guessed = GUESSES.find(([guess]) => guess.test(name))?.[1];
    const moved = shift && guessed?.replace(/!\{(time|utc)(?=[:}])/g, (start) => start + shift);
    throw new Failure(`There is no function !{${name}${shift}}`, {
      hint:
        (moved ? moved.replace("today's date", "that date").replace("the time now", "that time") : guessed) ??
        (near ? `Did you mean ${functions.get(near)?.usage}?` : others),
    });
  }
  const typedName = flattened(head).flatMap((piece) => (piece.kind === "typed" ? [piece.text] : []));
  if (!typedName.join("").includes(name)) {
    throw new Failure(`The function's name ${name} comes from data, and data is never evaluated`, {
      hint: `Type the name itself, as in ${found.usage}.`,
    });
  }

  let args = rest ? splitAtColons(rest, found.most) : [];
  // A colon in a property separates arguments only if they are needed, so that a key may hold one.
  if (rest && args.length < found.least) args = splitAtColons(flattened(rest), found.most);
  if (args.length < found.least || (found.most === 0 && joined(rest ?? []))) {
    const fault = found.most ? "needs more after its name" : "takes nothing after its name";
    throw new Failure(`!{${name}} ${fault}`, { hint: `Write it like ${found.usage}.` });
  }
  const result = await found.call(args.map(joined), context, whole ? "" : shift, args);
  return typeof result === "string" ? dataPiece(result) : placed(result);
}
