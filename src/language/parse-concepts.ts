import { errorAt, isError, type Problem, type Span } from "../base/problems/problem.js";
import { argumentSpan, readElements, readStep } from "./elements.js";
import type { Concept, ConceptFile, ParseOptions, Step } from "./model.js";
import { References } from "./references.js";

/** Reads a `.cpt` file from text whose line end is `\n`. It never throws: what is wrong is in `problems`. */
export async function parseConcepts(text: string, file: string, options: ParseOptions = {}): Promise<ConceptFile> {
  const { elements, problems } = await readElements(text, file, options.multilineSteps);
  const concepts: Concept[] = [];
  const lookalikes: Step[] = [];
  const heading = 'A concept starts with a line such as "# Sign in as <user>".';
  for (const element of elements) {
    const current = concepts.at(-1);
    if (element.kind === "spec heading") concepts.push(startConcept(element.text, element.span, problems));
    else if (element.kind === "lookalike") lookalikes.push(element.step);
    else if (element.kind === "step") {
      if (current) current.steps.push(element.step);
      else problems.push(errorAt(element.step.span, "This step belongs to no concept", heading));
    } else if (element.kind === "scenario heading") {
      problems.push(errorAt(element.span, "A concept file cannot hold a scenario", heading));
    } else if (element.kind === "table") {
      problems.push(errorAt(element.table.span, "This table belongs to no step", "Put it right under its step."));
    }
  }

  const references = new References(problems, options.data, "parameter");
  const errorLines = new Set(problems.filter(isError).map((problem) => problem.span?.line));
  for (const [at, concept] of concepts.entries()) {
    const before = problems.length;
    if (!concept.steps.length) {
      problems.push(errorAt(concept.heading.span, "This concept has no steps", 'A step starts with "* ".'));
    }
    references.checkSteps(concept.steps, concept.parameters);
    await references.finish();
    concept.broken = problems.slice(before).some(isError);
    const end = concepts[at + 1]?.heading.span.line ?? text.split("\n").length + 1;
    for (let line = concept.heading.span.line; line < end; line++) concept.broken ||= errorLines.has(line);
  }
  return { file, concepts, lookalikes, problems };
}

function startConcept(text: string, span: Span, problems: Problem[]): Concept {
  if (!text) problems.push(errorAt(span, "The concept's heading is empty", "Write its words after the #."));
  const heading = readStep(text, span, text ? problems : []);
  const parameters: string[] = [];
  for (const arg of heading.args) {
    if (arg.kind === "block" || arg.kind === "table") continue;
    // To Gauge, typographic quotes are plain words. A call that repeats them still matches, as an unused argument.
    const typographic = arg.kind === "text" && text[arg.offset] !== '"';
    if (arg.kind !== "parameter" && !typographic) {
      const hint = "Write each parameter as <name>.";
      problems.push(errorAt(argumentSpan(heading, arg), "A concept's heading can hold only parameters", hint));
    } else if (arg.kind === "parameter" && parameters.includes(arg.name)) {
      problems.push(errorAt(argumentSpan(heading, arg), `Two parameters are named <${arg.name}>`, "Rename one."));
    }
    parameters.push(arg.kind === "parameter" ? arg.name : "");
  }
  return { heading, parameters, steps: [], broken: false };
}
