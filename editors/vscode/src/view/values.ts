import type { ValueNode, ValueRef } from "../../../../src/app/editor/protocol.js";
import { count } from "../../../../src/base/words.js";
import { append, button, type Child, h, paged } from "../../../../src/report/page/dom.js";
import { choosable } from "./offers.js";

const PAGE = 100;
/** About so many rows are unfolded at first. */
const OPEN_ROWS = 80;
/** In characters. */
const MAX_SHOWN = 300;
const TEXT_PAGE = 20_000;
const AROUND_MATCH = 80;

export interface Context {
  /** In lower case. */
  search: string;
  /** Without it, values cannot be chosen. */
  part?: ValueRef["part"];
  /** What the reader has folded or unfolded, by place. */
  folds: Map<string, boolean>;
  /** Starts each place in `folds`. */
  name: string;
}

/** With a search, only the values that match are shown, with what they are in. */
export function valuesView(nodes: readonly ValueNode[], context: Context, isTop = false): Child {
  const visible = context.search ? new Set<ValueNode>() : undefined;
  const keep = (node: ValueNode): boolean => {
    const inside = (node.children ?? []).filter(keep).length > 0;
    return (inside || matches(node, context.search)) && Boolean(visible?.add(node));
  };
  if (visible) nodes.forEach(keep);
  return new Tree(context, visible).list(nodes, [], Boolean(visible), isTop);
}

export function countMatches(body: readonly ValueNode[] | string, search: string): number {
  if (typeof body === "string") return body.toLowerCase().split(search).length - 1;
  return body.reduce((sum, node) => sum + Number(matches(node, search)) + countMatches(node.children ?? [], search), 0);
}

/** A long text is drawn a page at a time. With a search, the places that match are shown. */
export function textView(text: string, search: string): Child {
  const pieces: string[] = [];
  const lower = search && text.length > TEXT_PAGE ? text.toLowerCase() : "";
  if (lower) {
    for (let at = lower.indexOf(search); at >= 0; at = lower.indexOf(search, at + search.length + AROUND_MATCH))
      pieces.push(`… ${text.slice(Math.max(0, at - AROUND_MATCH), at + search.length + AROUND_MATCH)} …`);
  } else for (let at = 0; at < text.length; at += TEXT_PAGE) pieces.push(text.slice(at, at + TEXT_PAGE));
  const list = h("div", "text");
  return [list, paged(pieces, lower ? PAGE : 1, (piece) => list.append(h("pre", {}, marked(piece, search))))];
}

function matches({ name, text = "" }: ValueNode, search: string): boolean {
  return name.toLowerCase().includes(search) || text.toLowerCase().includes(search);
}

function marked(text: string, search: string): Child {
  if (!search) return text;
  const pattern = new RegExp(`(${search.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")})`, "i");
  return text.split(pattern).map((part, at) => (at % 2 ? h("mark", {}, part) : part));
}

class Tree {
  private rows = 0;

  constructor(
    private readonly context: Context,
    private readonly visible: ReadonlySet<ValueNode> | undefined,
  ) {}

  /** `isTop` is for the body itself, which has no place among siblings. */
  list(nodes: readonly ValueNode[], above: number[], filtered: boolean, isTop = false): Child {
    const shown = [...nodes.entries()].filter(([, node]) => !filtered || this.visible?.has(node));
    const list = h("div");
    this.rows += Math.min(shown.length, PAGE);
    return [list, paged(shown, PAGE, ([at, node]) => list.append(this.node(node, isTop ? [] : [...above, at])))];
  }

  private node(node: ValueNode, at: number[]): HTMLElement {
    const { search, part, folds } = this.context;
    const { name, type, text, children = [] } = node;
    const amount = count(children.length, type === "array" ? "item" : type === "object" ? "member" : "part");
    const summary = type === "array" ? `[ ${amount} ]` : type === "object" ? `{ ${amount} }` : amount;
    const isLong = (text?.length ?? 0) > MAX_SHOWN;
    const label = text === undefined ? summary : [marked(text.slice(0, MAX_SHOWN), search) || "(empty)", isLong && "…"];
    const className = `value ${text === undefined ? "dim" : type}`;
    const value = part
      ? choosable(className, label, { part, at }, () => row, isLong ? text : "")
      : h("span", className, text === undefined ? label : marked(text.slice(0, TEXT_PAGE), search));
    const row: HTMLElement = h("div", "row", h("span", "name", marked(name, search)), value);
    if (!children.length) return h("div", "node", row);

    const place = `${this.context.name}/${at}`;
    const content = h("div", "children");
    // If only its own name matches, all that it holds is of interest.
    const filtered = children.some((child) => this.visible?.has(child));
    const setOpen = (open: boolean): void => {
      if (open && !content.firstChild) append(content, this.list(children, at, filtered));
      content.hidden = !open;
      toggle.ariaExpanded = String(open);
    };
    const toggle = button({ class: "toggle", "aria-label": `Fold or unfold ${name}` }, "", () => {
      folds.set(place, Boolean(content.hidden));
      setOpen(Boolean(content.hidden));
    });
    row.prepend(toggle);
    const fits = !at.length || this.rows + children.length <= OPEN_ROWS;
    setOpen(search ? filtered && this.rows < 10 * OPEN_ROWS : (folds.get(place) ?? fits));
    return h("div", "node", row, content);
  }
}
