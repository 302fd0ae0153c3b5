import { count, listed } from "../../base/words.js";
import type { ProjectFiles } from "../../project/files.js";
import { Terminal, visible } from "../../report/terminal.js";

// The watch task in VS Code knows by these words when a round begins and ends.
export const ROUND_BEGINS = "Running ";
export const ROUND_ENDS = "Watching for changes";

const MAX_NAMED = 3;

/** What `--watch` says between rounds. */
export class Announcer {
  private readonly out: Terminal;

  constructor(
    private readonly files: ProjectFiles,
    stream: NodeJS.WriteStream,
    plain: boolean,
  ) {
    this.out = new Terminal(stream, plain);
  }

  /** Without `specs`, all of them run. */
  begin(specs: ReadonlySet<string> | undefined, changed: readonly string[]): void {
    const what = specs ? count(specs.size, "spec") : "all specs";
    const why = changed.length ? `, because ${this.names(changed)} changed` : "";
    this.say([this.out.paint("cyan", `${ROUND_BEGINS}${what}${why}`), ""]);
  }

  /** `standing` holds the errors of specs that did not run this time, so that a green round hides none. */
  end(standing: readonly string[]): void {
    const earlier = standing.length ? [this.out.paint("red", "Still failing from earlier:"), ...standing, ""] : [];
    this.say(["", ...earlier, this.out.paint("cyan", `${ROUND_ENDS}. Press Ctrl+C to stop.`), ""]);
  }

  restless(changed: readonly string[]): void {
    const text = `${this.names(changed)} changed during run after run, so the run may be writing it. Save a file to run again.`;
    this.say([this.out.paint("yellow", text), ""]);
  }

  private names(paths: readonly string[]): string {
    const names = paths.slice(0, MAX_NAMED).map((path) => visible(this.files.display(path)));
    return listed(paths.length > MAX_NAMED ? [...names, `${paths.length - MAX_NAMED} more`] : names);
  }

  private say(lines: readonly string[]): void {
    this.out.lines(lines);
    this.out.flush();
  }
}
