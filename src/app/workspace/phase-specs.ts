import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { limits } from "../../base/problems/limits.js";
import { type Problem, warningAt } from "../../base/problems/problem.js";
import { isInside } from "../../project/files.js";
import { statOf, walk } from "../../project/walk.js";
import { phasesOf } from "../../runner/plan/phases.js";
import type { SelectedSpec, WantedSpec } from "../../runner/plan/select.js";
import { readSpec } from "./read.js";
import { pathInProject, type SpecFile, specExtensions, specFolders } from "./spec-files.js";
import type { Workspace } from "./workspace.js";

const MAY_BE_TAGGED = /(?:^\s*tags\s*:.*|,\s*|@)(?:before|after) ?- ?all/im;

/**
 * The specs tagged before-all or after-all that the paths did not name: those in the project's spec folders, and
 * those beside a chosen file that lies elsewhere.
 */
export async function otherPhaseSpecs(workspace: Workspace, found: readonly SpecFile[]): Promise<WantedSpec[]> {
  const { files, settings } = workspace;
  const folders = await specFolders(workspace);
  const options = { extensions: [...(await specExtensions(settings)), ".feature"], skipUnreadable: true };
  const elsewhere = found.filter(({ path }) => !folders.some((folder) => isInside(folder, path)));
  const paths = new Set([
    ...folders.filter((folder) => statOf(folder)?.isDirectory()).flatMap((folder) => walk(folder, options)),
    ...[...new Set(elsewhere.map(({ path }) => dirname(path)))].flatMap((folder) =>
      walk(folder, { ...options, skipFolder: () => true }),
    ),
  ]);
  const key = (path: string): string => (process.platform === "linux" ? path : path.toLowerCase());
  const known = new Set(found.map(({ path }) => key(path)));
  const specs: WantedSpec[] = [];
  for (const path of paths) {
    if (known.has(key(path)) || !mayBeTagged(path)) continue;
    const spec = await readSpec(workspace, path);
    if (phasesOf(spec).length && spec.scenarios.length) specs.push({ spec, path: pathInProject(path, files) });
  }
  return specs;
}

/** A glance at the bytes, since a spec that was not chosen must cost little and give no warning. */
function mayBeTagged(path: string): boolean {
  try {
    if ((statOf(path)?.size ?? 0) > limits.fileSize) return false;
    // Without its zeros, UTF-16 reads as plain letters too.
    const text = readFileSync(path, "latin1").replaceAll("\0", "");
    return /- ?all/i.test(text) && MAY_BE_TAGGED.test(text);
  } catch {
    return false;
  }
}

/** Each spec whole, whatever the filters say, once for each of its phases. */
export function inPhases(specs: readonly WantedSpec[]): SelectedSpec[] {
  return specs.flatMap(({ spec, path }) =>
    phasesOf(spec).map((phase) => ({
      spec,
      path,
      phase,
      scenarios: spec.scenarios,
      rows: [...(spec.table?.rows.keys() ?? [])],
    })),
  );
}

export function misplacedPhaseTags(specs: readonly WantedSpec[]): Problem[] {
  return specs.flatMap(({ spec }) =>
    spec.scenarios.flatMap((scenario) =>
      (scenario.tags.length ? phasesOf(scenario) : [])
        .filter((phase) => !phasesOf(spec).includes(phase))
        .map((phase) =>
          warningAt(
            scenario.span,
            `The tag ${phase} does nothing on a scenario`,
            `Give the scenario a spec of its own, and write under that spec's # heading: tags: ${phase}`,
          ),
        ),
    ),
  );
}
