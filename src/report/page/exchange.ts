import { count, showSize, showTime } from "../../base/words.js";
import { EXCHANGE_TITLES, type Exchange, type Message } from "../../runner/results/result.js";
import { copyButton } from "./copy.js";
import { type Child, fold, h } from "./dom.js";
import { indentJson } from "./indent-json.js";

export function exchangeView({ kind, request, response, duration, curl }: Exchange, open = false): HTMLElement {
  if (kind && request) {
    const isRequest = kind === "received request";
    const address = isRequest ? `${request.method} ${request.url}` : request.url;
    const title = [h("b", "method", EXCHANGE_TITLES[kind]), " ", h("span", "url", address)];
    const answer = (): Child =>
      response
        ? messageView(`The mock's answer, ${response.status}`, response)
        : h("p", "dim", "The mock dropped the connection.");
    const parts = (): Child =>
      isRequest ? [messageView("Request", request), answer()] : messageView("Message", response ?? request);
    return fold("exchange", title, parts, open);
  }
  const summary = [
    request
      ? [h("b", "method", request.method), " ", h("span", "url", request.url)]
      : h("span", "url", "Simulated response"),
    " ",
    response ? statusBadge(response.status, response.reason) : h("span", "badge failed", "No response"),
    " ",
    request && response && h("span", "time", showTime(duration)),
  ];
  const content = (): Child => [
    request && messageView("Request", request),
    response && messageView("Response", response),
    curl && copyButton("Copy as curl", () => curl),
  ];
  return fold("exchange", summary, content, open);
}

/** It has no colour: a 404 may be just what the scenario expects. */
export function statusBadge(status: number, reason = ""): HTMLElement {
  return h("span", "badge", `${status} ${reason}`.trim());
}

function messageView(title: string, { headers, body, size, cut }: Message): HTMLElement {
  const lines = (): Child =>
    h(
      "pre",
      {},
      headers.map(([name, value]) => [h("span", "dim", `${name}: `), `${value}\n`]),
    );
  return h(
    "div",
    "message",
    h(
      "h4",
      {},
      title,
      h("span", "dim", size ? ` ${showSize(size)}${cut ? ", of which this is the start" : ""}` : " with no body"),
    ),
    headers.length > 0 && fold("headers", count(headers.length, "header"), lines),
    body && h("pre", { class: "body", tabindex: "0" }, indentJson(body, cut)),
  );
}
