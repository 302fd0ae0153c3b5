import { resolve } from "node:path";
import type { Location, Position } from "vscode-languageserver";
import type { Step } from "../../../language/model.js";
import { Binder } from "../../../runner/plan/bind.js";
import { spanOfTarget, type Target } from "../../../runner/registry/registry.js";
import type { OpenFile } from "../documents.js";
import { locationOf } from "../places.js";
import { stepAt, stepsOf } from "../source.js";

/** The concept whose heading is on a line, or what the step on that line means. */
export async function targetAt(file: OpenFile, { line }: Position): Promise<Target | undefined> {
  const { registry } = file.view;
  const source = await file.source();
  const step = stepAt(source, line + 1);
  if (step) return new Binder(registry).matches(step)[0]?.target;
  return registry.concepts.find(({ heading: { span } }) => span.file === source.file && span.line === line + 1);
}

/** Every step of the project that means `target`, each line once. */
export async function usagesOf(target: Target, { project, view, path }: OpenFile): Promise<Step[]> {
  const concepts = view.conceptFiles.map(({ file }) => resolve(project.root, file));
  const binder = new Binder(view.registry);
  const found = new Map<string, Step>();
  for (const each of new Set([...(await project.allSpecPaths()), ...concepts, path])) {
    for (const step of stepsOf(await project.source(each))) {
      if (binder.matches(step).some((match) => match.target === target)) found.set(`${each}:${step.span.line}`, step);
    }
  }
  return [...found.values()];
}

export async function references(file: OpenFile, position: Position, withDefinition = false): Promise<Location[]> {
  const target = await targetAt(file, position);
  if (!target) return [];
  const spans = [withDefinition && spanOfTarget(target), ...(await usagesOf(target, file)).map(({ span }) => span)];
  return spans.flatMap((span) => (span ? [locationOf(span, file.project.root)] : []));
}
