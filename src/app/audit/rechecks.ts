import type { Json } from "../../base/data/json.js";
import { Content, type DataFormat, type MarkupFormat } from "../../base/paths/content.js";
import { leadingNames } from "../../base/paths/jsonpath-found.js";
import { type Match, matchText, textMatch } from "../../base/paths/match.js";
import type { Span } from "../../base/problems/problem.js";
import type { Response } from "../../http/response.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { type BodyCopy, type ChangedHead, withBody } from "./copy.js";
import { changed, changedText } from "./json-parts.js";
import { type Change, EACH, type Part } from "./parts.js";

/** A step that checked a response, or saved from it. */
export interface Recheck {
  /** The OpenAPI check has none. */
  span?: Span;
  /** The words of a built-in check. */
  phrase?: string;
  saves?: boolean;
  /** Its arguments may hold values that were saved from the same response. */
  usesValues?: boolean;
  /** `afresh` evaluates its arguments again. */
  run(afresh: boolean): unknown;
}

/** What a check reads of a response. */
interface Reads {
  check: Recheck;
  order: number;
  afresh: boolean;
  status?: boolean;
  headers?: boolean;
  whole?: boolean;
  jsonPaths: string[];
  xPaths: string[];
}

/** Runs a response's checks on changed copies. Only those that read a changed part run, which keeps the cost linear. */
export class Rechecks {
  /** The checks that do not hold even on an unchanged copy. */
  readonly unrepeatable: Recheck[] = [];
  private readonly all: Reads[] = [];
  /** By the names that start a path: the checks whose paths have just those names, and those with more. */
  private readonly at = new Map<string, Reads[]>();
  private readonly under = new Map<string, Reads[]>();

  constructor(
    private readonly scenario: Scenario,
    private readonly response: Response,
    private readonly copy: BodyCopy,
  ) {}

  /** Runs a check on the unchanged copy, to learn what it reads. */
  async add(check: Recheck): Promise<void> {
    const reads: Reads = {
      check,
      order: this.all.length,
      afresh: check.usesValues ?? false,
      jsonPaths: [],
      xPaths: [],
    };
    const watch =
      <Name extends keyof ChangedHead>(name: Name) =>
      (): Response[Name] => {
        reads[name] = true;
        return this.response[name];
      };
    const probe = (): Response =>
      withBody(this.response, new Probe(this.copy.content(), reads), {
        status: watch("status"),
        headers: watch("headers"),
      });
    let failed = await this.fail(probe(), [reads]);
    if (failed && reads.afresh) {
      // A later step has stored another value under a name that it uses.
      reads.afresh = false;
      failed = await this.fail(probe(), [reads]);
    }
    if (failed) return void this.unrepeatable.push(check);
    this.all.push(reads);
    const starts = reads.whole || reads.xPaths.length ? [[]] : reads.jsonPaths.map(leadingNames);
    for (const names of starts) {
      addTo(this.at, names.join("\0"), reads);
      for (let length = 0; length < names.length; length++) addTo(this.under, names.slice(0, length).join("\0"), reads);
    }
  }

  noticeStatus(status: number): Promise<boolean> {
    return this.fail(
      this.changedHead({ status: () => status }),
      this.withFollowers(this.all.filter((reads) => reads.status)),
    );
  }

  /** Without `changed`, the header is taken away. */
  noticeHeader(header: string, changed?: string): Promise<boolean> {
    const headers = this.response.headers.filter(([name]) => name.toLowerCase() !== header.toLowerCase());
    if (changed) headers.push([header, changed]);
    return this.fail(
      this.changedHead({ headers: () => headers }),
      this.withFollowers(this.all.filter((reads) => reads.headers)),
    );
  }

  /** The checks that could notice a change to a part of the body. */
  readersOf({ keys, name }: Part): Reads[] {
    const end = keys.indexOf(EACH);
    const names = end < 0 ? keys : keys.slice(0, end);
    const found = new Set(this.under.get(names.join("\0")));
    for (let length = names.length; length >= 0; length--)
      for (const reads of this.at.get(names.slice(0, length).join("\0")) ?? []) found.add(reads);
    const likely = (reads: Reads): number => Number(reads.jsonPaths[0]?.endsWith(name) ?? false);
    return this.withFollowers([...found].sort((a, b) => likely(b) - likely(a)));
  }

  /** Whether one of them fails on the copy as it is now. */
  notice(readers: readonly Reads[]): Promise<boolean> {
    return this.fail(withBody(this.response, this.copy.content()), readers);
  }

  /** For each built-in check that reads the status or the body: whether any other value there makes it fail. */
  async *canFail(wanted: (span: Span) => boolean): AsyncGenerator<[span: Span, what: string, canFail: boolean]> {
    for (const reads of this.all) {
      const { span, phrase = "", saves } = reads.check;
      if (!span || saves || / exists?( <count>)?$/.test(phrase) || !wanted(span)) continue;
      const [path] = [...reads.jsonPaths, ...reads.xPaths];
      let others: Response[];
      if (phrase.startsWith("Assert status"))
        others = [500, 200, 302].map((value) => this.changedHead({ status: () => value }));
      else if (/^Assert (\w+ )?(jsonpath|xpath|body) /.test(phrase) && !this.copy.passedOver)
        others = this.otherValues(path);
      else continue;
      let failed = false;
      for (const other of others) failed ||= await this.fail(other, [reads]);
      yield [span, path ?? (phrase.startsWith("Assert status") ? "the status" : "the body"), failed];
    }
  }

  private otherValues(path: string | undefined): Response[] {
    const content = this.copy.content();
    const changes: Change[] = ["changes", "is null", "has another type", "is empty"];
    const contents = path
      ? changes.map((change) => new ChangedAtPath(content, path, change))
      : ["", "null", changedText(content.text)].map((text) => new Content(text));
    return contents.map((each) => withBody(this.response, each));
  }

  private changedHead(head: ChangedHead): Response {
    return withBody(this.response, this.copy.content(), head);
  }

  /** What a Save stores may be checked by a later step. */
  private withFollowers(readers: Reads[]): Reads[] {
    const save = Math.min(...readers.map((reads) => (reads.check.saves ? reads.order : Number.POSITIVE_INFINITY)));
    if (save > this.all.length) return readers;
    const followers = this.all.filter((reads) => reads.order > save && reads.afresh);
    return [...new Set([...readers, ...followers])].sort((a, b) => a.order - b.order);
  }

  private async fail(response: Response, readers: readonly Reads[]): Promise<boolean> {
    if (!readers.length) return false;
    try {
      await this.scenario.withResponse(response, async () => {
        for (const { check, afresh } of readers) await check.run(afresh);
      });
      return false;
    } catch {
      // Whatever a step throws would fail its scenario.
      return true;
    }
  }
}

function addTo(lists: Map<string, Reads[]>, key: string, reads: Reads): void {
  if (!lists.get(key)?.push(reads)) lists.set(key, [reads]);
}

/** Notes which paths are looked up in a body, and whether anything else is read of it. */
class Probe extends Content {
  constructor(
    private readonly inner: Content,
    private readonly reads: Reads,
  ) {
    super(() => {
      reads.whole = true;
      return inner.text;
    }, inner.mediaType);
  }

  override jsonMatches(path: string, format?: DataFormat): Promise<Json[]> {
    this.reads.jsonPaths.push(path);
    return this.inner.jsonPath(path, format);
  }

  override xPath(path: string, format?: MarkupFormat): Promise<Match[]> {
    this.reads.xPaths.push(path);
    return this.inner.xPath(path, format);
  }
}

/** A body in which all the matches of one path have changed. */
class ChangedAtPath extends Content {
  constructor(
    private readonly inner: Content,
    private readonly path: string,
    private readonly change: Change,
  ) {
    super(() => inner.text, inner.mediaType);
  }

  override async jsonMatches(path: string, format?: DataFormat): Promise<Json[]> {
    const values = await this.inner.jsonPath(path, format);
    return path === this.path ? values.map((value) => changed(value, this.change)) : values;
  }

  override async xPath(path: string, format?: MarkupFormat): Promise<Match[]> {
    const matches = await this.inner.xPath(path, format);
    return path === this.path
      ? matches.map((match) => textMatch(String(changed(matchText(match), this.change))))
      : matches;
  }
}
