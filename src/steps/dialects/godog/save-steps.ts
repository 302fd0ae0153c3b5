import { single } from "../../../base/paths/found.js";
import type { Definer } from "../../../runner/registry/library.js";
import { matchValue } from "../../checks/values.js";
import { byHeader } from "../../subjects/find.js";
import { firstOf } from "../checks.js";
import { about, block, saving } from "../phrases.js";
import { formatOf, nodeAt } from "./nodes.js";

export function saveSteps({ step }: Definer): void {
  const help = (what: string): string => `Stores ${what} for this scenario, for {{.KEY}} to use.`;
  const storing = { kind: "local" } as const;
  step("I save <value> as <key>", about(help("a text"), 'I save "Ann" as "NAME"', storing), function (value, key) {
    this.store(key, value);
  });
  step(
    "I save as <key>: <value>",
    about(help("a block"), `I save as "NAME":${block("Ann")}`, storing),
    function (key, value) {
      this.store(key, value);
    },
  );
  const last = "I save from the last response";
  step(
    `${last} <format> node <path> as <key>`,
    saving(help("a node"), `${last} "JSON" node "people.0.name" as "NAME"`),
    async function (format, path, key) {
      this.storeData(key, matchValue(single(await nodeAt(this, formatOf(format), path))));
    },
  );
  step(
    `${last} header <name> as <key>`,
    saving(help("a header"), `${last} header "Location" as "NEXT"`),
    function (name, key) {
      this.storeData(key, matchValue(single(firstOf(byHeader(this.response, name)))));
    },
  );
}
