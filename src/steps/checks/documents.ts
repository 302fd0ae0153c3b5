import { once } from "../../base/once.js";
import type { Check } from "./check.js";

// Checks against a schema or a snapshot. Their code is heavy, and loads on first use.

const schemas = once(() => import("../schema/matches-schema.js"));
const snapshots = once(() => import("./snapshot.js"));

const snapshot: Check["judge"] = async (found, [name, ignoring], scenario) =>
  (await snapshots()).matchesSnapshot(found, name, ignoring, scenario);

export const documentChecks: readonly Check[] = [
  {
    phrase: "matches schema <schema>",
    help: "fits a JSON Schema, given as JSON, as a JSON or YAML file, or as a URL",
    needs: "shape",
    examples: { text: ['{"type": "string"}'], object: ['{"required": ["name"]}'] },
    judge: async (found, [schema], scenario) => (await schemas()).matchesSchema(found, schema, scenario),
  },
  {
    phrase: "matches snapshot <snapshot>",
    help: "is the same as a file in resources/snapshots/, which --update-snapshots writes",
    needs: "shape",
    examples: { text: ["name"], object: ["user"] },
    judge: snapshot,
  },
  {
    phrase: "matches snapshot <snapshot> ignoring <paths>",
    help: "is the same as a snapshot, apart from some paths separated by commas",
    needs: "shape",
    examples: { element: ["user", "//id"], object: ["user", "$.id, $.created"] },
    judge: snapshot,
  },
];
