import { basename, extname } from "node:path";
import { Failure } from "../../../base/problems/failure.js";
import { lineSpan, type Problem, type Span, startOf, warningAt } from "../../../base/problems/problem.js";
import { withPlainLineEnds } from "../../../project/decode.js";
import { Attachments } from "../attachments.js";
import { Collected } from "../collected.js";
import { type ImportedScenario, type Importer, todo } from "../model.js";
import { bashCommands } from "./bash.js";
import { cmdCommands, isForCmd } from "./cmd.js";
import { allOf, readOptions } from "./options.js";
import { curlScenario } from "./scenario.js";
import { type ShellCommand, variablesIn } from "./words.js";

const HINT = 'In a browser\'s network panel, choose "Copy as cURL" for bash or for cmd.';

/** A scenario for each request of each curl command in the source. */
export const importCurl: Importer = (source, options) => {
  const text = withPlainLineEnds(source.text);
  const collected = new Collected(options.asProject);
  const attachments = new Attachments(source, options);
  const jars = new Set<string>();
  const scenarios: ImportedScenario[] = [];
  const warnings: Problem[] = [];
  const unusable: Problem[] = [];

  for (const command of isForCmd(text) ? cmdCommands(text) : bashCommands(text)) {
    // The source line is not shown, since it may hold a secret.
    const span = lineSpan(source.name, command.line, "");
    const words = curlArguments(command);
    const refuse = (what: string): void => {
      unusable.push(warningAt(span, what));
      scenarios.push({ name: `The command on line ${command.line}`, steps: [todo(what, span)] });
    };
    if (command.broken) refuse(command.broken);
    else if (words) {
      const { requests, faults } = readOptions(words);
      warnings.push(...advice([...words, command.input ?? ""], span));
      for (const flags of requests) {
        const urls = allOf(flags, "url").filter(Boolean);
        // After an unknown flag, a word may be its value.
        const sure = faults.length ? urls.filter((url) => url.includes("://")) : [];
        if (!urls.length) refuse("This curl command has no URL");
        for (const url of sure.length ? sure : urls) {
          const found = new Set([...command.faults, ...faults]);
          const context = { span, attachments, input: command.input, fault: (what: string) => void found.add(what) };
          const { name, steps } = curlScenario(url, flags, context, collected, jars);
          scenarios.push({ name, steps: [...[...found].map((what) => todo(what, span)), ...steps] });
        }
      }
    } else if (command.words[0]?.startsWith("-") && scenarios.length) {
      scenarios.at(-1)?.steps.unshift(todo(`Line ${command.line} is not joined to the curl command before it`, span));
    } else if (!command.piped) warnings.push(warningAt(span, "This is not a curl command, so it was left out"));
  }

  if (scenarios.length === unusable.length) {
    const [{ message, span } = warningAt(startOf(source.name), "There is no curl command here")] = unusable;
    throw new Failure(message, { span, hint: HINT });
  }
  const name = source.path ? basename(source.path, extname(source.path)) : (scenarios[0]?.name ?? "");
  return {
    name,
    specs: [{ name, scenarios }],
    values: collected.values,
    files: attachments.copies,
    warnings: [...warnings, ...attachments.warnings],
  };
};

/** A prompt, as manuals print it, may stand before the program's name. */
function curlArguments({ words }: ShellCommand): string[] | undefined {
  const at = words.findIndex((word) => !/^([$%]|sudo|time|\w+=.*)$/s.test(word));
  return /(^|[\\/])curl(\.exe)?$/i.test(words[at] ?? "") ? words.slice(at + 1) : undefined;
}

function advice(words: readonly string[], span: Span): Problem[] {
  const warnings = [...new Set(words.flatMap(variablesIn))].map((name) =>
    warningAt(span, `The command uses the variable ${name}`, `Set it in the environment, or run with -D ${name}=….`),
  );
  if (words.some((word) => /^accept-encoding:.*zstd/i.test(word))) {
    const hint = "If the server uses it, take zstd out of the header Accept-Encoding.";
    warnings.push(warningAt(span, "The command accepts zstd, which specrun cannot unpack", hint));
  }
  return warnings;
}
