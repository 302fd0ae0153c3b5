import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import type { Json } from "../base/data/json.js";
import { Failure } from "../base/problems/failure.js";
import type { LinkedSchema } from "../base/schema/keywords.js";
import { violationsOf } from "../base/schema/validator.js";
import { decodeText } from "../project/decode.js";
import { fileFailure } from "../project/file-errors.js";
import type { ProjectFiles } from "../project/files.js";
import { exitCodeOf } from "../runner/results/exit-code.js";
import { offloadOutput } from "../runner/results/offload-output.js";
import { type ScenarioResult, type SpecResult, summaryOf } from "../runner/results/result.js";
import { RESULT_VERSION, type SavedResult } from "./json.js";
import { outlineSchema, scenarioSchema } from "./result-schema.js";
import { splitResult } from "./split-result.js";

type Outline = Omit<SavedResult, "specs"> & {
  specs: (Omit<SpecResult, "scenarios"> & { scenarios: { at: number }[] })[];
};

/** Reads a result.json. As in a run, each scenario is given to `onScenario` and then shelved. */
export function readResult(
  files: ProjectFiles,
  path: string,
  onScenario: (scenario: ScenarioResult, spec: SpecResult) => void,
): SavedResult {
  const name = files.display(path);
  const damaged = (why: string): Failure =>
    new Failure(`${name} is damaged: ${why}`, { hint: "Copy the file again, or run that shard again." });
  const parse = (text: string): unknown => {
    try {
      // The file holds no number of a server's, so none needs to be kept exact.
      return JSON.parse(text.trim());
    } catch {
      throw damaged(text.trim() ? "it is cut short, or is not JSON" : "it is empty");
    }
  };
  const checked = <T>(value: unknown, schema: LinkedSchema, where: string): T => {
    const [first] = violationsOf(schema, value as Json);
    if (first) throw damaged(`${where + first.pointer || "it"} ${first.rule}`);
    return value as T;
  };

  const { outline, scenarios } = splitResult(bytesOf(files, path));
  const saved = checked<Outline>(ofKnownVersion(parse(outline), name), outlineSchema, "");
  const specs = saved.specs.map((head, index) => {
    const spec: SpecResult = { ...head, scenarios: [] };
    spec.scenarios = head.scenarios.map(({ at }, number) => {
      const scenario = checked<ScenarioResult>(
        parse(String(scenarios[at])),
        scenarioSchema,
        `/specs/${index}/scenarios/${number}`,
      );
      onScenario(scenario, spec);
      offloadOutput(scenario, files);
      return scenario;
    });
    return spec;
  });
  const counted = summaryOf(specs);
  if ((["passed", "failed", "skipped"] as const).some((status) => counted[status] !== saved.summary[status]))
    throw damaged("its summary does not match its scenarios");
  if (saved.shard && saved.shard.index > saved.shard.total)
    throw damaged(`there is no shard ${saved.shard.index} of ${saved.shard.total}`);
  const result = { ...saved, specs };
  if (saved.exitCode && !exitCodeOf({ ...result, reports: [] }, false))
    throw damaged(`it ended with exit code ${saved.exitCode}, but holds no failure`);
  return result;
}

/** A result may be larger than the limit on a project's files, so it is read as bytes, outside the heap. */
function bytesOf(files: ProjectFiles, path: string): Buffer {
  try {
    if (!statSync(path, { throwIfNoEntry: false })) {
      throw new Failure(`Cannot read ${files.display(path)}: there is no such file`, {
        hint: "Name each shard's result.json, or a folder that holds them.",
      });
    }
    files.sizeOf(path);
    const bytes = readFileSync(path);
    // UTF-16 with no byte order mark passes for UTF-8.
    return isUtf8(bytes) && !bytes.subarray(0, 2).includes(0)
      ? bytes
      : Buffer.from(decodeText(bytes, files.display(path)).text);
  } catch (error) {
    throw fileFailure("read", files.display(path), error);
  }
}

function ofKnownVersion(value: unknown, name: string): unknown {
  const version = typeof value === "object" && value && "version" in value ? value.version : undefined;
  if (version === RESULT_VERSION) return value;
  if (typeof version === "number" && version > RESULT_VERSION) {
    throw new Failure(`${name} has format version ${version}, and this specrun reads version ${RESULT_VERSION}`, {
      hint: "Merge with the release of specrun that ran the shards.",
    });
  }
  throw new Failure(`${name} is not a result of specrun`, {
    hint: "Name the result.json that --reporter json writes.",
  });
}
