import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Found, single } from "../../base/paths/found.js";
import { Failure, Mismatch } from "../../base/problems/failure.js";
import { quote } from "../../base/words.js";
import { isInside } from "../../project/files.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { EXTENSIONS, snapshotOf } from "./snapshot-formats.js";

const WRITTEN = Symbol("the snapshots that this run has updated");
const UPDATE = "If the change is right, run with --update-snapshots.";

/** Compares with a file in resources/snapshots/. Only --update-snapshots writes one. */
export async function matchesSnapshot(found: Found, name: string, ignoring: string, scenario: Scenario): Promise<void> {
  const { files, run } = scenario;
  const folder = join(files.root, "resources", "snapshots");
  const stem = name.trim().replace(/\.(json|xml|txt|bin)$/i, "");
  const pathFor = (extension: string): string => files.resolve(stem + extension, folder);
  if (!stem || /[<>:"|?*]/.test(stem) || !isInside(folder, pathFor(".txt"))) {
    throw new Failure(`${quote(name)} cannot be a snapshot's name`, {
      hint: "Use letters, digits, spaces and dashes.",
    });
  }
  const snapshot = await snapshotOf(single(found), ignoring);
  const path = pathFor(snapshot.extension);
  const shownPath = files.display(path);
  const exists = existsSync(path);

  if (run.updateSnapshots && !scenario.dryRun) {
    const written = (run.state.get(WRITTEN) ?? run.state.set(WRITTEN, new Set()).get(WRITTEN)) as Set<string>;
    const again = written.has(path);
    written.add(path);
    if (exists && !(await snapshot.differences(path, files).catch(() => true))) return;
    const { content } = snapshot;
    files.write(path, content);
    scenario.print(`Wrote ${shownPath}`);
    if (again)
      scenario.warn(`${shownPath} was given two different values in this run`, "Give each value a name of its own.");
    if (typeof content === "string" && run.secrets.maskData(content) !== content)
      scenario.warn(`${shownPath} holds a secret`, 'Leave it out with "ignoring" before you share the file.');
    return;
  }
  if (!exists) {
    const other = EXTENSIONS.map(pathFor).find((each) => existsSync(each));
    if (other)
      throw new Mismatch(`${found.label} is ${snapshot.kind}, unlike the snapshot ${files.display(other)}`, {
        hint: UPDATE,
      });
    throw new Failure(`There is no snapshot ${shownPath}`, {
      hint: "Run once with --update-snapshots to write it, then check that it is right.",
    });
  }
  const compared = await snapshot.differences(path, files);
  if (compared) throw new Mismatch(`${found.label} differs from the snapshot ${shownPath}`, { compared, hint: UPDATE });
}
