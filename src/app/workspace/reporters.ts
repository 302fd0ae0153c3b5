import { problemOf } from "../../base/problems/failure.js";
import { choiceHint } from "../../base/problems/nearest.js";
import { errorAt, type Problem } from "../../base/problems/problem.js";
import { quote } from "../../base/words.js";
import { REPORT_FORMATS, REPORT_NAMES } from "../../report/formats.js";
import type { Reporter } from "../../runner/results/reporter.js";
import type { Workspace, WorkspaceOptions } from "./workspace.js";

/**
 * The reporters that write files: those that are named, else those of the setting `reporters`.
 * A wrong name or setting is added to `problems`, and the reports that can still be written tell of it.
 */
export async function fileReporters(
  workspace: Workspace | undefined,
  options: WorkspaceOptions & { reporters?: readonly string[] },
  problems: Problem[],
): Promise<Reporter[]> {
  const { files, settings } = workspace ?? (await import("./fallback-settings.js")).salvageSettings(options);
  const setting = <T>(reading: Promise<T>, fallback: T): Promise<T> =>
    reading.catch((error) => {
      problems.push(problemOf(error));
      return fallback;
    });
  const names = (options.reporters ?? (await setting(settings.list("reporters"), []))).map((name) =>
    name.toLowerCase(),
  );
  for (const name of names) {
    if (!REPORT_NAMES.includes(name))
      problems.push(errorAt(undefined, `There is no reporter ${quote(name)}`, choiceHint(name, REPORT_NAMES)));
  }
  const formats = REPORT_FORMATS.filter(({ name }) => names.includes(name));
  if (!formats.length) return [];

  const { reportFiles } = await import("../../report/files.js");
  return reportFiles(formats, {
    files,
    folder: files.resolveSetting((await setting(settings.text("gauge_reports_dir"), undefined)) ?? "reports"),
    overwrite: await setting(settings.flag("overwrite_reports", true), true),
    mask: (text) => workspace?.redactor.text(text) ?? text,
  });
}
