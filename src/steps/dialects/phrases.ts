import type { StepOptions } from "../../runner/registry/definitions.js";

// Describes the dialects' steps.

/** `example` is a step without its bullet; further lines are its block or table. */
export function about(help: string, example: string, options: StepOptions = {}): StepOptions {
  return { help, example: `* ${example.replaceAll("\n", "\n  ")}`, ...options };
}

export function checking(help: string, example: string, options?: StepOptions): StepOptions {
  return about(help, example, { kind: "check", ...options });
}

export function saving(help: string, example: string): StepOptions {
  return about(help, example, { kind: "save" });
}

export function sending(help: string, example: string, options?: StepOptions): StepOptions {
  return about(help, example, { kind: "send", ...options });
}

export function preparing(help: string, example: string, options?: StepOptions): StepOptions {
  return about(help, example, { kind: "prepare", ...options });
}

export function block(text: string): string {
  return `\n"""\n${text}\n"""`;
}

/** The two forms of a phrase with an optional "not". */
export const BOTH_WAYS = [
  ["", true],
  ["not ", false],
] as const;
