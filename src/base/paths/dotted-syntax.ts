import type { Json } from "../data/json.js";
import { isNumeric, numberFrom } from "../data/numbers.js";
import { tryJson } from "../data/parse-json.js";
import { Failure } from "../problems/failure.js";
import { limits } from "../problems/limits.js";
import { nearest } from "../problems/nearest.js";
import { quote } from "../words.js";
import { METHODS } from "./dotted-methods.js";

/** Two ways to write a path with dots: `people.#(age>30).name`, and `people.find { it.age > 30 }.name`. */
export type DottedSyntax = "gjson" | "gpath";
export type Operator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "%" | "!%" | "in" | "&&" | "||";

export interface Closure {
  parameter: string;
  body: Term;
}

export type Link =
  /** With `collects`, a list gives that member of each of its items. */
  | { kind: "member"; name: string; collects: boolean }
  | { kind: "index"; at: Term }
  | { kind: "method"; name: string; argument?: Term; closure?: Closure; optional?: boolean }
  /** gjson's `#` and `#(…)`, which find nothing in what is not a list. `rest` is read from each item that passes. */
  | { kind: "count" }
  | { kind: "items"; test?: Term; first: boolean; rest: Term };

export type Term =
  | { kind: "root" }
  | { kind: "variable"; name: string }
  | { kind: "literal"; value: Json }
  | { kind: "list"; items: Term[] }
  | { kind: "chain"; start: Term; links: Link[] }
  | { kind: "not" | "exists"; of: Term }
  | { kind: "operation"; operator: Operator; left: Term; right: Term };

const ROOT: Term = { kind: "root" };
const NAME = /@?[\p{L}\p{N}_$][\p{L}\p{M}\p{N}_$-]*/uy;
const QUOTED = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"/sy;
const MODIFIER = /^@(?:reverse|ugly|pretty|valid|flatten|join|keys|values|tostr|fromstr|group|dig)(?::|$)/;
const EXAMPLES = {
  gjson: "Dotted paths look like people.0.name, people.# or people.#(age>30).name.",
  gpath: "GPath looks like books[0].id, books.size() or books.find { it.id == 1 }.tag.",
};

/** Reads a path into a tree. It refuses whatever it does not know, so that no check passes on a path that means nothing. */
export function parseDotted(path: string, syntax: DottedSyntax): Term {
  return new Parser(path.trim(), syntax).whole();
}

class Parser {
  private at = 0;
  private depth = 0;
  private readonly variables: string[] = [];

  constructor(
    private readonly text: string,
    private readonly syntax: DottedSyntax,
  ) {}

  whole(): Term {
    const term = this.syntax === "gjson" ? this.dotted(false) : this.either();
    if (this.text.slice(this.at).trim()) throw this.unexpected();
    return term;
  }

  private dotted(inQuery: boolean): Term {
    const outer = this.deeper();
    const links: Link[] = [];
    do {
      if (this.take(/#(?=[.()]|$)/y) ?? (inQuery && this.take(/#(?=[\s=!<>])/y))) {
        const test = this.take(/\(/y) ? this.query() : undefined;
        const first = test !== undefined && !this.take(/#/y);
        const more = this.take(/\./y);
        links.push(
          test || more ? { kind: "items", test, first, rest: more ? this.dotted(inQuery) : ROOT } : { kind: "count" },
        );
        break;
      }
      const key = this.take(inQuery ? /(?:\\.|[^\\.[\]|*?()=!<>%\s])+/sy : /(?:\\.|[^\\.[\]|*?(){}])+/sy);
      if (key && MODIFIER.test(key)) throw this.unsupported(`the modifier ${key}`);
      if (key && key !== "@this") links.push({ kind: "member", name: key.replace(/\\(.)/gs, "$1"), collects: false });
      const before = this.at;
      for (let index = this.take(/\[-?\d+\]/y); index; index = this.take(/\[-?\d+\]/y))
        links.push({ kind: "index", at: { kind: "literal", value: Number(index.slice(1, -1)) } });
      if (!key && before === this.at) throw this.unexpected();
    } while (this.take(/\./y));
    this.depth = outer;
    return { kind: "chain", start: ROOT, links };
  }

  private query(): Term {
    const left = this.take(/\s*(?=[=!<>%])/y) === undefined ? this.spaced(() => this.dotted(true)) : ROOT;
    const sign = this.token(/!%|[=!<>]=|[=<>%]/y);
    let term: Term = { kind: "exists", of: left };
    if (sign) {
      const quoted = this.token(QUOTED);
      const bare = quoted ?? this.token(/[^()&|~"'=<>]+/y)?.trim();
      if (!bare) throw this.unexpected();
      const value = quoted ? unquoted(quoted) : bare;
      term = { kind: "operation", operator: sign === "=" ? "==" : (sign as Operator), left, right: literal(value) };
    }
    this.expect(/\)/y);
    return term;
  }

  private either(): Term {
    return this.joined("||", /\|\||or\b/y, () => this.joined("&&", /&&|and\b/y, () => this.comparison()));
  }

  private joined(operator: Operator, sign: RegExp, side: () => Term): Term {
    const outer = this.depth;
    let left = side();
    while (this.token(sign)) {
      this.deeper();
      left = { kind: "operation", operator, left, right: side() };
    }
    this.depth = outer;
    return left;
  }

  private comparison(): Term {
    const left = this.operand();
    const operator = this.token(/[=!<>]=(?![=~>])|[<>](?![<>=])|in\b/y) as Operator | undefined;
    return operator ? { kind: "operation", operator, left, right: this.operand() } : left;
  }

  private operand(): Term {
    const outer = this.deeper();
    const term: Term = this.token(/!|not(?=\s*\(|\s+[\p{L}_])/uy) ? { kind: "not", of: this.operand() } : this.chain();
    this.depth = outer;
    return term;
  }

  private chain(): Term {
    const links: Link[] = [];
    const start = this.start();
    if (!start && !this.peek(/\[/y)) links.push(this.link(false));
    for (;;) {
      const dot = this.token(/\?\.|\*\.(?![\w]+\s*[({])|\.(?!\.)/y);
      if (dot) links.push(this.link(dot === "?."));
      else if (this.take(/\[/y)) {
        links.push({ kind: "index", at: this.either() });
        this.expect(/\]/y);
      } else return { kind: "chain", start: start ?? ROOT, links };
    }
  }

  /** Undefined where the path starts with a link from the root. */
  private start(): Term | undefined {
    // At the very start, these name a member or an item, unless they are plainly a value that is being compared.
    if (
      this.at === 0 &&
      this.peek(/[\d['"]/y) &&
      !this.peek(/[\d.]+\s*[=!<>]|(?:[\d.]+|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")\s+in\b/y)
    )
      return undefined;
    if (!this.variables.length && this.peek(/\s*\[-?\d+\][.[]/y)) return this.spaced(() => undefined);
    if (this.token(/\(/y)) {
      const inner = this.either();
      this.expect(/\)/y);
      return inner;
    }
    if (this.token(/\[/y)) {
      const items: Term[] = [];
      if (!this.peek(/\s*\]/y)) {
        do items.push(this.either());
        while (this.token(/,/y));
      }
      this.expect(/\]/y);
      return { kind: "list", items };
    }
    const quoted = this.token(QUOTED);
    if (quoted) return literal(unquoted(quoted));
    const plain = this.token(/-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?[LGDF]?(?![\w-])|(?:true|false|null)(?![\w-])/y);
    const digits = plain?.replace(/[LGDF]$/, "");
    if (digits) return literal(isNumeric(digits) ? numberFrom(digits) : (tryJson(digits) ?? null));
    if (this.token(/\$(?![\w$])/y)) return ROOT;
    if (this.peek(/\s*(?:new|import|def|class)\s+\w/y)) throw this.unsupported(`the word ${this.token(NAME)}`);
    if (!this.variables.length) return undefined;
    const name = this.token(NAME);
    if (name && this.variables.includes(name)) return { kind: "variable", name };
    throw name
      ? this.unsupported(`the name ${name} in a closure`, `Start with ${this.variables.at(-1)}.`)
      : this.unexpected();
  }

  private link(optional: boolean): Link {
    const quoted = this.token(QUOTED);
    const name = quoted ? unquoted(quoted) : this.token(NAME);
    if (name === undefined) throw this.unexpected();
    if (name === "**") throw this.unsupported("'**'");
    if (quoted || !this.peek(/\s*[({]/y)) return { kind: "member", name, collects: true };
    const method = METHODS.get(name);
    if (!method) {
      const near = nearest(name, METHODS.keys());
      throw this.unsupported(`the method ${name}()`, near && `Did you mean ${near}?`);
    }
    let [argument, closure]: [Term?, Closure?] = [];
    if (this.token(/\(/y)) {
      if (this.token(/\{/y)) closure = this.closure();
      else if (!this.peek(/\s*\)/y)) argument = this.either();
      this.expect(/\)/y);
    }
    if (!closure && !argument && this.token(/\{/y)) closure = this.closure();
    const given = closure ? "a closure" : argument ? "a value" : "nothing";
    if (!method.takes.includes(given))
      throw this.unsupported(`${name} with ${given}`, `It takes ${method.takes.join(" or ")}.`);
    return { kind: "method", name, argument, closure, optional };
  }

  private closure(): Closure {
    const parameter =
      this.token(/[\p{L}_][\p{L}\d_]*\s*->/uy)
        ?.slice(0, -2)
        .trim() ?? "it";
    this.variables.push(parameter);
    const body = this.either();
    this.variables.pop();
    this.expect(/\}/y);
    return { parameter, body };
  }

  /** Gives the depth to come back to. */
  private deeper(): number {
    if (this.depth < limits.expressionNesting) return this.depth++;
    throw new Failure(`The path ${this.text} is nested deeper than the limit of ${limits.expressionNesting}`, {
      hint: "Split it over several steps.",
    });
  }

  private peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text)?.[0];
  }

  private take(pattern: RegExp): string | undefined {
    const found = this.peek(pattern);
    this.at += found?.length ?? 0;
    return found;
  }

  private spaced<T>(read: () => T): T {
    this.take(/\s+/y);
    return read();
  }

  private token(pattern: RegExp): string | undefined {
    return this.spaced(() => this.take(pattern));
  }

  private expect(pattern: RegExp): void {
    if (!this.token(pattern)) throw this.unexpected();
  }

  private unexpected(): Failure {
    const sign = this.token(/==?~|===|<=>|<<|>>|\*\*|\*\.|\.\.|&&|\|\||[-+*/%?|~;=]/y);
    if (sign) return this.unsupported(`the operator ${sign}`);
    const rest = this.text.slice(this.at);
    const why = rest ? `${quote(rest)} was not expected` : "it ends too soon";
    return new Failure(`The path ${this.text || '""'} is malformed: ${why}`, { hint: EXAMPLES[this.syntax] });
  }

  private unsupported(what: string, hint?: string): Failure {
    return new Failure(`The path ${this.text} uses ${what}, which is not supported`, {
      hint: hint ?? EXAMPLES[this.syntax],
    });
  }
}

function literal(value: Json): Term {
  return { kind: "literal", value };
}

function unquoted(text: string): string {
  const escapes: Record<string, string> = { n: "\n", t: "\t", r: "\r" };
  return text
    .slice(1, -1)
    .replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_, code: string | undefined, char: string) =>
      code ? String.fromCharCode(Number.parseInt(code, 16)) : (escapes[char] ?? char),
    );
}
