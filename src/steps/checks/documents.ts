import { once } from "../../base/once.js";
import type { Check } from "./check.js";

// Checks against a schema, a snapshot or another document. Their code is heavy, and loads on first use.

const schemas = once(() => import("../schema/matches-schema.js"));
const comparisons = once(() => import("./comparisons.js"));
const snapshots = once(() => import("./snapshot.js"));

const snapshot: Check["judge"] = async (found, [name, ignoring], { scenario }) =>
  (await snapshots()).matchesSnapshot(found, name, ignoring, scenario);

export const documentChecks: readonly Check[] = [
  {
    phrase: "= <expected> ignoring <paths>",
    help: "equals some JSON or XML, apart from some paths separated by commas",
    needs: "shape",
    examples: { user: ['{"name": "Ann"}', "$.id, $.created"] },
    judge: async (found, [expected, paths]) => (await comparisons()).equalsIgnoring(found, expected, paths),
  },
  {
    phrase: "equals file <file>",
    help: "has the same bytes as a file",
    needs: "shape",
    examples: { name: ["resources/name.txt"] },
    judge: async (found, [path], { scenario }) => (await comparisons()).equalsFile(found, path, scenario.files),
  },
  {
    phrase: "matches schema <schema>",
    help: "fits a JSON Schema, given as JSON, as a JSON or YAML file, or as a URL",
    needs: "shape",
    examples: { user: ['{"required": ["name"]}'] },
    judge: async (found, [schema], { scenario }) => (await schemas()).matchesSchema(found, schema, scenario),
    doubt: async (found, [schema], { scenario }) => (await schemas()).doubtOfSchema(found, schema, scenario),
  },
  {
    phrase: "matches snapshot <snapshot>",
    help: "is the same as a file in resources/snapshots/, which --update-snapshots writes",
    needs: "shape",
    examples: { user: ["user"] },
    judge: snapshot,
  },
  {
    phrase: "matches snapshot <snapshot> ignoring <paths>",
    help: "is the same as a snapshot, apart from some paths separated by commas",
    needs: "shape",
    examples: { user: ["user", "$.id, $.created"] },
    judge: snapshot,
  },
];
