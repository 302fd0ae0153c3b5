// The log of a GitHub Actions job obeys some lines as commands.

/** The runner obeys a line that starts with `::`. Its comparison may pass over characters that have no width. */
const COMMAND_START = /^([\s\p{Default_Ignorable_Code_Point}]*):(?=\p{Default_Ignorable_Code_Point}*:)/u;
/** It obeys the older form, `##[name]`, anywhere in a line. */
const OLDER_COMMAND = /(#\p{Default_Ignorable_Code_Point}*#\p{Default_Ignorable_Code_Point}*)\[/gu;

export function inGitHubActions(): boolean {
  return process.env.GITHUB_ACTIONS === "true";
}

/** A backslash goes into any text that the runner would take for a command. */
export function withoutCommands(line: string): string {
  return line.replace(COMMAND_START, "$1\\:").replace(OLDER_COMMAND, "$1\\[");
}

/** The line that gives one command, whatever its properties and message hold. */
export function commandLine(
  name: string,
  properties: Record<string, string | number | undefined>,
  message: string,
): string {
  const pairs = Object.entries(properties)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${String(value).replace(/[%:,\r\n]/g, encodeURIComponent)}`);
  const line = `::${name} ${pairs.join(",")}::${message.replace(/[%\r\n]/g, encodeURIComponent)}`;
  return line.replace(OLDER_COMMAND, "$1\\[");
}
