// Writes docs/steps.md from the steps' own definitions: npm run docs
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { builtInLibrary } from "../src/app/workspace/built-in.js";
import { checks } from "../src/steps/checks/checks.js";
import { CHECKS_GROUP, subjects } from "../src/steps/subjects/subjects.js";

export const stepDocsPath = fileURLToPath(new URL("../docs/steps.md", import.meta.url));

const INTRODUCTION = `# Steps

\`\`\`
* With header "Accept": "application/json"
* Request "GET" "/users/7"
* Assert status "200"
* Assert jsonpath "$.name" is "Ann"
\`\`\`

This page lists every built-in step. Write each \`<name>\` as a quoted argument, or the last one as a block.
\`specrun steps header\` shows the steps about headers, and likewise for any word.

<!-- "npm run docs" writes this page from the steps' definitions. -->`;

function code(text: string): string {
  return `\`${text}\``;
}

/** Help is plain text, so what Markdown would take for markup goes in code. */
function prose(text: string): string {
  return text.replace(/\S*[$<>*\\]\S*[^\s.,]|\$\w+/g, code).replaceAll("|", "\\|");
}

function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

function subjectsAndChecks(): string {
  const name = (phrase: string): string => phrase.replace(/ <.*/, "");
  const takers = (needs: (typeof checks)[number]["needs"]): string => {
    const others = subjects.filter((subject) => !subject.traits.includes(needs));
    return others.length ? `All but ${others.map((subject) => name(subject.phrase)).join(", ")}` : "All";
  };
  return [
    `## ${CHECKS_GROUP}`,
    '`Assert` takes a subject and then a check, as in `Assert header "X-Total" is at least "1"`.\n`Save` takes a subject and a name, as in `Save jsonpath "$.id" as "id"`, and stores the value in the session.\nAdd `in scenario` or `in spec` to keep it only that long. `Print` takes a subject too, as in `Print jsonpath "$.id"`.',
    '`Assert every`, `Assert some` and `Assert no` take any subject and check, and judge each item, as in\n`Assert every jsonpath "$.cups[*].tint" is "red"`. [Checking responses](checking-responses.md) has examples of every check.',
    [
      "| Subject | What it reads | Its types |",
      "|---|---|---|",
      ...subjects.map(
        ({ phrase, help, types = [] }) => `| ${code(phrase)} | ${prose(capital(help))} | ${types.join(", ")} |`,
      ),
    ].join("\n"),
    "Apart from those that count matches or judge a list, a check needs exactly one match, and fails on none or several.\nSo a check such as `is not` never passes because something is missing. [Paths](paths.md) explains how to write paths.",
    [
      "| Check | It holds if the subject… | Subjects |",
      "|---|---|---|",
      ...checks
        .filter(({ phrase }) => !phrase.endsWith(" ignoring case"))
        .map(({ phrase, help, needs }) => `| ${code(phrase)} | ${prose(help)} | ${takers(needs)} |`),
    ].join("\n"),
    `These can end with \`ignoring case\`: ${checks
      .flatMap(({ phrase }) => /^(.*?)( <\w+>)? ignoring case$/.exec(phrase)?.[1] ?? [])
      .map(code)
      .join(", ")}.`,
  ].join("\n\n");
}

export function stepDocs(): string {
  const steps = builtInLibrary().steps.filter((step) => step.group !== CHECKS_GROUP);
  const sections = [...new Set(steps.map((step) => step.group))].map((group) => {
    const entries = steps
      .filter((step) => step.group === group)
      .map(
        ({ phrase, help = "", example }) =>
          `### ${code(String(phrase))}\n\n${prose(help)}\n\n\`\`\`\n${example}\n\`\`\``,
      );
    return [`## ${group}`, ...entries].join("\n\n");
  });
  return `${[INTRODUCTION, subjectsAndChecks(), ...sections].join("\n\n")}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(stepDocsPath, stepDocs());
