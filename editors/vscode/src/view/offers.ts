import type { ValueRef } from "../../../../src/app/editor/protocol.js";
import { append, button, type Child, h } from "../../../../src/report/page/dom.js";
import { send } from "./host.js";

/** In characters, of a value that is shown whole. */
const MAX_WHOLE = 100_000;

/** The one list of checks that is open. */
let open: { value: ValueRef; owner: HTMLElement; list: HTMLElement } | undefined;

/** A value that opens its checks under `row`. `whole` is its text, if the label has only the start. */
export function choosable(
  className: string,
  label: Child,
  value: ValueRef,
  row: () => Element,
  whole = "",
): HTMLElement {
  const attributes = { class: `choose ${className}`, title: "Check or save this value", "aria-expanded": "false" };
  const owner = button(attributes, label, () => {
    const wasOpen = open?.owner === owner;
    closeOffers();
    if (wasOpen) return;
    open = { value, owner, list: h("div", "offers", whole && h("pre", {}, whole.slice(0, MAX_WHOLE))) };
    owner.ariaExpanded = "true";
    row().after(open.list);
    send({ kind: "choose", value });
  });
  return owner;
}

export function closeOffers(): void {
  if (open?.list.contains(document.activeElement)) open.owner.focus();
  if (open) open.owner.ariaExpanded = "false";
  open?.list.remove();
  open = undefined;
}

export function showOffers(value: ValueRef, steps: readonly string[]): void {
  if (!open || JSON.stringify(value) !== JSON.stringify(open.value) || open.list.querySelector("p")) return;
  const offers = steps.map((step) =>
    button(
      { class: "offer", "data-step": step },
      [h("code", {}, step), h("span", { class: "note", role: "status" })],
      () => send({ kind: "add", value, step }),
    ),
  );
  append(open.list, [
    h("p", "dim", steps.length ? "Add to the spec:" : "There is no check for this. Choose a value inside it."),
    offers,
  ]);
  offers[0]?.focus({ preventScroll: true });
  open.list.scrollIntoView({ block: "nearest" });
}

export function showAdded(step: string, note: string): void {
  for (const offer of open?.list.querySelectorAll<HTMLElement>(".offer") ?? [])
    if (offer.dataset.step === step) offer.querySelector(".note")?.replaceChildren(note);
}
