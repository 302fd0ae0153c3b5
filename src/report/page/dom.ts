import { grouped } from "../../base/words.js";
import { visibleLines } from "../terminal.js";

export type Child = Node | string | false | undefined | readonly Child[];
type Attributes = Record<string, string | undefined>;

/** Makes an element. A string always becomes text, with its control characters spelt out, and never markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes | string = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(typeof attributes === "string" ? { class: attributes } : attributes))
    if (value !== undefined) element.setAttribute(name, value);
  append(element, children);
  return element;
}

export function append(parent: Element, child: Child): void {
  if (!child) return;
  if (typeof child === "string") parent.append(visibleLines(child).join("\n"));
  else if (child instanceof Node) parent.append(child);
  else for (const each of child) append(parent, each);
}

export function button(attributes: Attributes | string, label: Child, onClick: () => void): HTMLButtonElement {
  const element = h("button", attributes, label);
  element.addEventListener("click", onClick);
  return element;
}

/** Something that folds. Its content is made when it is first opened. */
export function fold(className: string, summary: Child, content: () => Child, open = false): HTMLDetailsElement {
  const element = h("details", className, h("summary", {}, summary));
  const fill = (): void => {
    if (element.childElementCount === 1) element.append(h("div", "content", content()));
  };
  // `toggle` comes a moment after a click, when the empty fold has been drawn already.
  element.firstElementChild?.addEventListener("click", fill);
  element.addEventListener("toggle", fill);
  if (open) fill();
  element.open = open;
  return element;
}

/** Shows the first items, and the next ones whenever the reader comes near the end. */
export function paged<Item>(items: readonly Item[], size: number, show: (item: Item, at: number) => void): Child {
  let shown = 0;
  const more = button("more", "", () => next());
  const observer = new IntersectionObserver((seen) => seen.some((each) => each.isIntersecting) && next(), {
    rootMargin: "600px",
  });
  const next = (): void => {
    for (const item of items.slice(shown, shown + size)) show(item, shown++);
    more.textContent = `Show more (${grouped(items.length - shown)} left)`;
    observer.disconnect();
    if (shown < items.length) observer.observe(more);
    else more.remove();
  };
  next();
  return shown < items.length && more;
}

export function table(head: readonly Child[], rows: readonly (readonly Child[])[], className = ""): HTMLElement {
  const headRow = h(
    "tr",
    {},
    head.map((cell) => h("th", { scope: "col" }, cell)),
  );
  const body = rows.map((cells) =>
    h(
      "tr",
      {},
      cells.map((cell) => h("td", {}, cell)),
    ),
  );
  return h("div", "scrolls", h("table", className, h("thead", {}, headRow), h("tbody", {}, body)));
}

/** A bar that covers a part of its track, given as fractions. */
export function bar(className: string, from: number, length: number): HTMLElement {
  const element = h("span", `bar ${className}`);
  // However short and late it is, it stays in sight.
  element.style.left = `min(${from * 100}%, 100% - 3px)`;
  element.style.width = `${length * 100}%`;
  return element;
}
