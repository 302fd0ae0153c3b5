import { createHash } from "node:crypto";
import { basename } from "node:path";
import { MASK } from "../../../base/secrets/secrets.js";
import type { ScenarioSource, Spec } from "../../../language/model.js";
import type { Binder } from "../../../runner/plan/bind.js";
import { NameFinder } from "../../../runner/plan/columns.js";
import { planSpec, type Row } from "../../../runner/plan/plan.js";
import { rowText } from "../../../runner/results/result.js";
import type { Workspace } from "../../workspace/workspace.js";
import { uriOf } from "../places.js";
import type { TestNode } from "../protocol.js";

/** One run of a scenario, as results name it. Lines and rows count from 1, and row 0 is none. */
export interface Leaf {
  id: string;
  line: number;
  specRow: number;
  ownRow: number;
}

export interface SpecTests {
  node: TestNode;
  leaves: Leaf[];
}

type Rows = [spec: Row | undefined, own: Row | undefined];

const MAX_LABEL = 200;

/** Names and steps may hold secrets, and ids must not. */
export function shortHash(text: string): string {
  return createHash("sha1").update(text).digest("base64url").slice(0, 12);
}

export function rowNumber(row: Row | undefined): number {
  return row ? row.index + (row.table.firstRow ?? 1) : 0;
}

/** A spec with its scenarios and their rows. An id does not change when lines are added above it. */
export async function testsOf(spec: Spec, path: string, workspace: Workspace, binder: Binder): Promise<SpecTests> {
  const mask = (text: string): string => workspace.run.secrets.maskSource(text, "prose").slice(0, MAX_LABEL);
  const uri = uriOf(path);
  const leaves: Leaf[] = [];
  const nodes = new Map<object, TestNode>();
  const ids = new Set<string>();
  for (const [scenario, runs] of await runsOf(spec, path, workspace, binder)) {
    const { outline, span, lastLine } = scenario;
    const owner = outline ?? scenario;
    let node = nodes.get(owner);
    if (!node) {
      let id = `${uri}#${shortHash(owner.name)}`;
      if (ids.has(id)) id = `${id}-${ids.size}`;
      ids.add(id);
      const tags = [...spec.tags, ...owner.tags].map(mask);
      const label = mask(owner.name) || "(no name)";
      node = { id, label, lines: [owner.span.line - 1, owner.lastLine - 1], tags, children: [] };
      nodes.set(owner, node);
    }
    for (const rows of runs) {
      const [specRow, ownRow] = [rowNumber(rows[0]), rowNumber(rows[1])];
      const id = specRow || ownRow ? `${node.id}/${specRow}.${ownRow}` : node.id;
      leaves.push({ id, line: span.line, specRow, ownRow });
      if (id === node.id) continue;
      node.children.push({
        id,
        label: mask(rows.flatMap((row) => (row ? rowLabel(row, workspace) : [])).join("; ")),
        lines: outline && [span.line - 1, lastLine - 1],
        tags: [...spec.tags, ...scenario.tags].map(mask),
        children: [],
      });
    }
  }
  const top = spec.span.line - 1;
  const label = mask(spec.name) || basename(path);
  return {
    node: { id: uri, label, lines: [top, top], tags: spec.tags.map(mask), children: [...nodes.values()] },
    leaves,
  };
}

async function runsOf(
  spec: Spec,
  path: string,
  { project, parseOptions }: Workspace,
  binder: Binder,
): Promise<Map<ScenarioSource, Rows[]>> {
  const { scenarios, table: specTable } = spec;
  const ownRows = ({ table }: ScenarioSource): Rows[] =>
    table?.rows.length ? table.rows.map((_, index) => [undefined, { table, index }]) : [[undefined, undefined]];
  if (!specTable) return new Map(scenarios.map((scenario) => [scenario, ownRows(scenario)]));
  // Only the plan knows which scenarios use the spec's table.
  const selected = { spec, path, scenarios, rows: [...specTable.rows.keys()] };
  const { passes } = await planSpec(selected, binder, new NameFinder(project, parseOptions.data));
  const runs = new Map(scenarios.map((scenario): [ScenarioSource, Rows[]] => [scenario, []]));
  for (const { source, specRow, ownRow } of passes.flat()) runs.get(source)?.push([specRow, ownRow]);
  return runs;
}

function rowLabel(row: Row, { run }: Workspace): string {
  const { header, rows } = row.table;
  const cells = header.map((column, at): [string, string] => [
    column,
    run.secrets.hides(column) ? MASK : (rows[row.index]?.[at] ?? ""),
  ]);
  return rowText({ number: rowNumber(row), cells });
}
