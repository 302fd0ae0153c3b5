import { relative, sep } from "node:path";
import type { Ignored } from "../../apis/openapi/ignored.js";
import type { OpenApi } from "../../apis/openapi/model.js";
import { CONTRACT_CHECK, type ContractCheck } from "../../apis/openapi/steps.js";
import { Failure, problemOf } from "../../base/problems/failure.js";
import { errorAt, type Problem, startOf } from "../../base/problems/problem.js";
import { quote } from "../../base/words.js";
import type { Coverage } from "../../runner/results/coverage.js";
import type { Workspace } from "./workspace.js";

/**
 * Holds responses to the `openapi` setting's file. The coverage is filled in as the run goes.
 * What is wrong with the whole file is added to `problems`, and the specs still run. A broken operation fails its calls.
 */
export async function addContract(
  workspace: Workspace,
  minimum: number | undefined,
  problems: Problem[],
): Promise<Coverage | undefined> {
  const { files, library, settings } = workspace;
  if (minimum !== undefined && !(await settings.text("openapi"))) {
    throw new Failure("--min-coverage needs an OpenAPI file, but the setting openapi is not set", {
      hint: "Put openapi = resources/openapi.yaml in env/default/default.properties.",
    });
  }
  const { api, path, ignored } = (await read(workspace, problems)) ?? {};
  if (!api || !path) return undefined;
  const { Contract } = await import("../../apis/openapi/contract.js");
  const contract = new Contract(api, files.display(path), ignored);
  workspace.run.state.set(CONTRACT_CHECK, contract.validate.bind(contract) satisfies ContractCheck);
  library.definer("built-in").onResponse(function (response, draft) {
    return contract.validate(response, draft, this);
  });
  return {
    file: relative(files.root, path).split(sep).join("/"),
    operations: [...contract.coverage.values()],
    minimum,
  };
}

/** What is wrong with the `openapi` setting's file. A broken operation is a warning, since no spec may call it. */
export async function contractProblems(workspace: Workspace): Promise<Problem[]> {
  const problems: Problem[] = [];
  const { api, ignored } = (await read(workspace, problems)) ?? {};
  const broken = api?.broken.filter((operation) => !ignored?.has(operation)) ?? [];
  return [...problems, ...broken.map(({ problem }): Problem => ({ ...problem, severity: "warning" }))];
}

async function read(
  { files, settings }: Workspace,
  problems: Problem[],
): Promise<{ api: OpenApi; path: string; ignored: Ignored } | undefined> {
  try {
    const name = await settings.text("openapi");
    if (!name) return undefined;
    if (/^https?:\/\//i.test(name)) {
      throw new Failure(`The setting openapi is ${quote(name)}, but must name a file`, {
        hint: "Save that file in the project, for example in resources/.",
      });
    }
    const wrong = (await settings.list("openapi_url")).find((url) => !/^https?:\/\//i.test(url) || !URL.canParse(url));
    if (wrong) {
      throw new Failure(`The setting openapi_url has ${quote(wrong)}, which is not a full address`, {
        hint: "Start it with http:// or https://.",
      });
    }
    const path = files.resolveSetting(name);
    const api = await (await import("../../apis/openapi/document.js")).readOpenApi(files, path);
    problems.push(...files.takeWarnings());
    const ignored = new (await import("../../apis/openapi/ignored.js")).Ignored(api);
    for (const entry of await settings.list("openapi_ignore")) {
      try {
        ignored.add(entry);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        problems.push(problemOf(error));
      }
    }
    if (api.operations.length || api.broken.length) return { api, path, ignored };
    const file = files.display(path);
    problems.push(errorAt(startOf(file), `${file} has no operations`, 'They go under "paths".'));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    problems.push(problemOf(error));
  }
  return undefined;
}
