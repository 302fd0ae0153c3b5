import type { ExchangeLink, MessageView, ResponseView } from "../../../../src/app/editor/protocol.js";
import { count } from "../../../../src/base/words.js";
import { append, button, type Child, fold, h } from "../../../../src/report/page/dom.js";
import { send } from "./host.js";
import type { ToPage } from "./messages.js";
import { choosable, closeOffers, showAdded, showOffers } from "./offers.js";
import { countMatches, textView, valuesView } from "./values.js";

// The response view's page. All that came from a server becomes text through `h`, and never markup.

const heading = h("header");
const parts = h("div");
const found = h("span", { class: "dim", role: "status" });
const search = h("input", {
  type: "search",
  placeholder: "Search",
  "aria-label": "Search the request and the response",
});
const tools = h("div", "tools", search, found);
let view: ResponseView | null = null;
let folds = new Map<string, boolean>();

function show(next: ResponseView | null): void {
  const same = next?.ref.exchange === view?.ref.exchange;
  if (!same) folds = new Map();
  const top = same && !next?.failures?.length ? scrollY : 0;
  view = next;
  tools.hidden = !view?.received && !view?.sent;
  heading.replaceChildren();
  append(
    heading,
    view
      ? [headingOf(view), noticesOf(view)]
      : h("p", "dim", 'The last run has no response for this step. Click "Run to here" above a request to send it.'),
  );
  heading.querySelector("[aria-current=true]")?.scrollIntoView({ block: "center" });
  showParts();
  scrollTo(0, top);
}

function headingOf({ ref, title, label, outcome, status, time, curl, checkable, siblings, runs }: ResponseView): Child {
  const tone = `badge ${status === undefined ? "" : status < 400 ? "good" : "bad"}`;
  const copy = button("action", "Copy as curl", () => {
    send({ kind: "copy curl" });
    copy.textContent = "Copied";
    setTimeout(() => copy.replaceChildren("Copy as curl"), 2000);
  });
  const facts: HTMLElement = h(
    "div",
    "facts",
    checkable && status ? choosable(tone, outcome, { part: "status", at: [] }, () => facts) : h("span", tone, outcome),
    time && h("span", "dim", time),
    curl && copy,
  );
  const link = (each: ExchangeLink): HTMLElement =>
    button(
      { class: "sibling", "aria-current": String(each.ref.exchange === ref.exchange) },
      [h("span", "label", each.label), h("span", "dim", each.outcome)],
      () => send({ kind: "open", ref: each.ref }),
    );
  return [
    runs.length > 1 ? runChoice(runs, ref.test) : h("p", "scenario dim", title),
    siblings.length > 1 && h("nav", { "aria-label": "The scenario's requests and messages" }, siblings.map(link)),
    h("h1", {}, label),
    facts,
  ];
}

function noticesOf({ failures = [], wantsSignIn }: ResponseView): Child {
  return [
    failures.map((text) => h("p", { class: "notice failure", role: "alert" }, text)),
    wantsSignIn &&
      h(
        "p",
        "notice sign-in",
        "The API wants you to sign in.",
        button("primary", "Sign in…", () => send({ kind: "sign in" })),
      ),
  ];
}

function runChoice(runs: readonly ExchangeLink[], test: string): HTMLElement {
  const options = runs.map(({ ref, label, outcome }) =>
    h("option", { selected: ref.test === test ? "" : undefined }, `${label}: ${outcome}`),
  );
  const choice = h("select", { "aria-label": "Scenario or row" }, options);
  choice.addEventListener("change", () => {
    const run = runs[choice.selectedIndex];
    if (run) send({ kind: "open", ref: run.ref });
  });
  return choice;
}

function showParts(): void {
  closeOffers();
  const words = search.value.trim().toLowerCase();
  const messages = [view?.received, view?.sent].filter((each) => each !== undefined);
  const total = words && messages.reduce((sum, each) => sum + matchesIn(each, words), 0);
  found.textContent = total === "" ? "" : count(total, "match", "matches");
  parts.replaceChildren();
  append(parts, [
    view?.checkable && !words && h("p", "tip dim", "Click a value to check it."),
    messages.map((message, at) => messageView(message, words, at === 0)),
  ]);
}

function matchesIn({ headers, body = "" }: MessageView, words: string): number {
  return countMatches(headers, words) + countMatches(typeof body === "string" ? body : [body], words);
}

function messageView(message: MessageView, words: string, isFirst: boolean): HTMLElement {
  const { title, headers, size, body, note } = message;
  const canChoose = view?.checkable && message === view.received;
  const section = (name: string, summary: Child, content: () => Child, open: boolean): HTMLElement => {
    const element = fold("section", summary, content, words ? open : (folds.get(name) ?? open));
    element.firstElementChild?.addEventListener("click", () => folds.set(name, !element.open));
    return element;
  };
  const context = (part: "headers" | "body"): Parameters<typeof valuesView>[1] => ({
    search: words,
    part: canChoose ? part : undefined,
    folds,
    name: `${title} ${part}`,
  });
  const content = (): Child => [
    headers.length > 0 &&
      section(
        `${title} headers`,
        h("span", "dim", count(headers.length, "header")),
        () => valuesView(headers, context("headers")),
        words ? countMatches(headers, words) > 0 : !body,
      ),
    note && h("p", "warning", note),
    body && (typeof body === "string" ? textView(body, words) : valuesView([body], context("body"), true)),
  ];
  const summary = [h("h2", {}, title), h("span", "dim", size)];
  return section(title, summary, content, words ? matchesIn(message, words) > 0 : isFirst);
}

let pause: ReturnType<typeof setTimeout> | undefined;
search.addEventListener("input", () => {
  clearTimeout(pause);
  pause = setTimeout(showParts, 100);
});
addEventListener("keydown", (event) => {
  if (event.key === "Escape") closeOffers();
  else if (event.key === "f" && (event.ctrlKey || event.metaKey)) search.focus();
});
addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  if (data.kind === "show") show(data.view);
  else if (data.kind === "offers") showOffers(data.value, data.steps);
  else if (data.kind === "added") showAdded(data.step, data.note);
});
tools.hidden = true;
document.querySelector("main")?.append(heading, tools, parts);
send({ kind: "ready" });
