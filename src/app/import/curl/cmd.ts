import { lineCounter, type ShellCommand, variableMark } from "./words.js";

/** Whether the commands were written for the Windows command prompt. Those for bash quote with `'`. */
export function isForCmd(text: string): boolean {
  const [first = ""] = /^[ \t]*curl\b.*/im.exec(text) ?? [];
  const unquoted = first.split("'", 1)[0] ?? "";
  return /\s\^"|\s\^\s*$/.test(unquoted) || (/^\s*curl\.exe/i.test(first) && !/\s\$?'|\\\s*$/.test(first));
}

/** Splits text, whose line end is `\n`, as cmd.exe and then a Windows program do. */
export function cmdCommands(text: string): ShellCommand[] {
  const commands: ShellCommand[] = [];
  const lineAt = lineCounter(text);
  // A variable's name is told from the escapes of a URL, such as %C3%A9, by its capitals and its length.
  const token = /"[^"\n]*"?|(?:\^\\)+|\^[ \t]*\n\n?|\^.?|\d?>>?&?\s*[^\s&|]*|[&|]+|\n|[^"^&|>\n\d]+|\d|$/gsu;
  const variables = (part: string): string =>
    part.replace(/%(?![\dA-F]{2})([A-Z_][A-Z\d_]{2,})%/g, (_, name: string) => variableMark(name));
  let [line, start, piped] = ["", 0, false];
  for (const { 0: found, index } of text.matchAll(token)) {
    if (/^([&|]+|\n|)$/.test(found)) {
      const { words, open } = programArguments(line);
      const broken = open ? 'A quote (") in this command is never closed' : undefined;
      if (words.length && !/^(@?rem$|::|@echo$)/i.test(words[0] ?? ""))
        commands.push({ words, line: lineAt(start), piped, faults: [], broken });
      [line, start, piped] = ["", index + found.length, found === "|"];
    } else if (found.startsWith("^\\")) {
      // Browsers double each backslash, though only those before a quote are halved again. The page sent single ones.
      const count = found.length / 2;
      const beforeQuote = /^\^?"/.test(text.slice(index + found.length, index + found.length + 2));
      line += "\\".repeat(beforeQuote || count % 2 ? count : count / 2);
    } else if (found.startsWith("^"))
      line += found.includes("\n") ? found.slice(found.indexOf("\n") + 1) : found.slice(1);
    else if (!/^\d?>/.test(found)) line += variables(found);
  }
  return commands;
}

/** The rules of Microsoft's C runtime. */
function programArguments(line: string): { words: string[]; open: boolean } {
  const words: string[] = [];
  let word: string | undefined;
  let open = false;
  const token = /(\\*)"|\\+|[ \t\n]|[^\\" \t\n]+/gy;
  for (let match = token.exec(line); match; match = token.exec(line)) {
    const [found, slashes] = match;
    if (slashes !== undefined) {
      word = (word ?? "") + "\\".repeat(slashes.length >> 1);
      if (slashes.length % 2) word += '"';
      else if (open && line[token.lastIndex] === '"') word += line[token.lastIndex++];
      else open = !open;
    } else if (open || !/^[ \t\n]$/.test(found)) word = (word ?? "") + found;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return { words: word === undefined ? words : [...words, word], open };
}
