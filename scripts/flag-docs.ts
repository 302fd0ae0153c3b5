// Writes docs/flags.md from the commands' own definitions: npm run docs
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { type Command, flagRows, PROJECT_FLAGS } from "../src/app/cli/command.js";
import { COMMANDS } from "../src/app/cli/commands.js";

export const flagDocsPath = fileURLToPath(new URL("../docs/flags.md", import.meta.url));

const INTRODUCTION = `# Commands and flags

\`\`\`sh
specrun specs/ --env staging --tags smoke
\`\`\`

A flag is a word that starts with a dash and changes what a command does. This page lists every command with its flags.
\`specrun run --help\` shows the same in a terminal, and likewise for each command. [Running specs](running.md) explains
the everyday ones.

<!-- "npm run docs" writes this page from the commands' definitions. -->`;

function table(flags: Command["flags"]): string[] {
  const cell = (text: string): string => text.replaceAll("|", "\\|");
  const rows = flagRows(flags).map(
    ([typed, help]) => `| \`${cell(typed.trim())}\` | ${cell(help).replace(/[<*]/g, "\\$&")} |`,
  );
  return rows.length ? [["| Flag | What it does |", "|---|---|", ...rows].join("\n")] : [];
}

function section({ usage, help, examples, flags }: Command): string[] {
  const isShared = ([name, flag]: [string, unknown]): boolean => PROJECT_FLAGS[name] === flag;
  const takesAll = Object.entries(flags).filter(isShared).length === Object.keys(PROJECT_FLAGS).length;
  // Help that has several lines is laid out in columns.
  const [first = "", ...rest] = help.split("\n");
  const more = rest.join("\n").replace(/^\n+/, "");
  return [
    `## \`specrun ${usage}\``,
    first,
    ...(more ? [`\`\`\`text\n${more}\n\`\`\``] : []),
    `\`\`\`sh\n${examples.join("\n")}\n\`\`\``,
    ...table(Object.fromEntries(Object.entries(flags).filter((flag) => !takesAll || !isShared(flag)))),
    ...(takesAll ? ["It takes the [flags for a project](#flags-for-a-project)."] : []),
  ];
}

export async function flagDocs(): Promise<string> {
  const commands = await Promise.all(Object.values(COMMANDS).map(async ([, load]) => (await load()).command));
  return `${[INTRODUCTION, "## Flags for a project", ...table(PROJECT_FLAGS), ...commands.flatMap(section)].join("\n\n")}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(flagDocsPath, await flagDocs());
