import { auditView } from "./audit-view.js";
import { coverageView } from "./coverage-view.js";
import { data, entries } from "./data.js";
import { append, bar, button, h } from "./dom.js";
import { oneScenarioView, scenariosView } from "./scenarios-view.js";
import { slowestView } from "./slowest-view.js";
import { timelineView } from "./timeline-view.js";

interface View {
  hash: string;
  label: string;
  make(): HTMLElement;
  /** Kept, so that filters and folds are as the reader left them. */
  made?: HTMLElement;
  scrolledTo?: number;
}

const { coverage, audit } = data;
const home: View = { hash: "#scenarios", label: "Scenarios", make: scenariosView };
const views = [home];
if (entries.length) {
  views.push({ hash: "#timeline", label: "Timeline", make: timelineView });
  views.push({ hash: "#slowest", label: "Slowest requests", make: slowestView });
}
if (audit) views.push({ hash: "#audit", label: "Audit", make: () => auditView(audit) });
if (coverage) views.push({ hash: "#coverage", label: "Coverage", make: () => coverageView(coverage) });

const root = document.documentElement;
const main = document.querySelector("main");
const links = views.map(({ hash, label }) => h("a", { href: hash }, label));
let current: View | undefined;

/** The address says what is shown, so that the Back button works and a scenario can be linked to. */
function show(): void {
  const entry = entries[Number(/^#scenario-(\d+)$/.exec(location.hash)?.[1]) - 1];
  if (current) current.scrolledTo = scrollY;
  const view = views.find(({ hash }) => hash === location.hash) ?? home;
  current = entry ? undefined : view;
  view.made ??= view.make();
  main?.replaceChildren(entry ? oneScenarioView(entry) : view.made);
  for (const link of links) link.ariaCurrent = link.hash === view.hash ? "page" : null;
  scrollTo(0, current?.scrolledTo ?? 0);
  if (entry) main?.querySelector<HTMLElement>(".scenario > summary")?.focus({ preventScroll: true });
}

function meter(): HTMLElement {
  let from = 0;
  const bars = (["passed", "failed", "skipped"] as const).map((status) => {
    const share = data.summary[status] / entries.length;
    from += share;
    return share > 0 && bar(status, from - share, share);
  });
  return h("div", "track meter", bars);
}

function themeButton(): HTMLElement {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = (): boolean => (root.dataset.theme ? root.dataset.theme === "dark" : system.matches);
  const label = (): string => (isDark() ? "Light theme" : "Dark theme");
  const element = button("plain theme", label(), () => {
    root.dataset.theme = isDark() ? "light" : "dark";
    element.textContent = label();
  });
  system.addEventListener("change", () => element.replaceChildren(label()));
  return element;
}

/** An editor that shows the page takes such a link for a place to scroll to, and leaves the address as it is. */
function followLink(event: MouseEvent): void {
  const link = event.target instanceof Element ? event.target.closest("a[href^='#']") : null;
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  location.hash = link.getAttribute("href") ?? "";
}

function focusSearch(event: KeyboardEvent): void {
  const box = document.querySelector("input");
  if (event.key !== "/" || event.ctrlKey || event.metaKey || !box || event.target === box) return;
  event.preventDefault();
  box.focus();
}

const header = document.querySelector("header");
if (header)
  append(header, [
    themeButton(),
    entries.length > 0 && meter(),
    views.length > 1 && h("nav", { "aria-label": "Views" }, links),
  ]);
const started = new Date(data.startedAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
document.querySelector("time")?.replaceChildren(started);
history.scrollRestoration = "manual";
addEventListener("hashchange", show);
addEventListener("click", followLink, true);
addEventListener("keydown", focusSearch);
show();
root.dataset.ready = "";
