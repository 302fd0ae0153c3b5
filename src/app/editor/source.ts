import { problemOf } from "../../base/problems/failure.js";
import { startOf } from "../../base/problems/problem.js";
import {
  type Concept,
  type ConceptFile,
  holdsLine,
  type ParseOptions,
  type ScenarioSource,
  type Spec,
  type Step,
  stepsIn,
} from "../../language/model.js";
import { parseConcepts } from "../../language/parse-concepts.js";
import { emptySpec } from "../../language/parse-spec.js";
import { hasExtension } from "../../project/walk.js";
import { parseSpecOrFeature } from "../workspace/read.js";
import { CONCEPT_EXTENSIONS } from "../workspace/spec-files.js";

/** A parsed spec or concept file. */
export type ParsedFile = Spec | ConceptFile;

export function isConceptPath(path: string): boolean {
  return hasExtension(path, CONCEPT_EXTENSIONS);
}

export function isSpec(source: ParsedFile): source is Spec {
  return "scenarios" in source;
}

/** It never throws: a file that cannot be read has that as its problem. */
export async function parseSource(read: () => string, file: string, options: ParseOptions): Promise<ParsedFile> {
  try {
    return await (isConceptPath(file) ? parseConcepts : parseSpecOrFeature)(read(), file, options);
  } catch (error) {
    const problems = [problemOf(error, startOf(file))];
    return isConceptPath(file)
      ? { file, concepts: [], lookalikes: [], problems }
      : { ...emptySpec(file, problems), unreadable: true };
  }
}

export function stepsOf(source: ParsedFile): Step[] {
  if (!isSpec(source)) return source.concepts.flatMap((concept) => concept.steps);
  return stepsIn(source);
}

/** `line` counts from 1, here and below. */
export function stepAt(source: ParsedFile, line: number): Step | undefined {
  return stepsOf(source).find((step) => step.span.line === line);
}

export function scenarioAt(spec: Spec, line: number): ScenarioSource | undefined {
  if (line >= (spec.teardown[0]?.span.line ?? Number.POSITIVE_INFINITY)) return undefined;
  const { scenarios } = spec;
  return scenarios.find((each) => holdsLine(each, line)) ?? scenarios.findLast((each) => each.span.line <= line);
}

export function conceptAt({ concepts }: ConceptFile, line: number): Concept | undefined {
  return concepts.findLast((concept) => concept.heading.span.line <= line);
}
