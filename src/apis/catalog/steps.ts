import { once } from "../../base/once.js";
import type { Definer } from "../../runner/registry/library.js";
import { pairsOf, withTable } from "../../steps/pairs.js";

const catalog = once(() => import("./call-by-name.js"));

export function endpointSteps({ step }: Definer): void {
  const group = "Endpoints and OpenAPI";
  step(
    "Call endpoint <name>",
    {
      group,
      kind: "send",
      help: "Sends the request that the catalog has under this name, with fresh tokens if it has a sign-in.",
      example: '* Call endpoint "list-users"',
    },
    async function (name) {
      await (await catalog()).callByName(this, name, []);
    },
  );
  step(
    "Call endpoint <name> with <table>",
    {
      group,
      kind: "send",
      help: "Calls an endpoint with these values. Each fills a path parameter, a query parameter, a header or a body field.",
      example: withTable('Call endpoint "get-user" with', "id", "7"),
    },
    async function (name, table) {
      await (await catalog()).callByName(this, name, pairsOf(table));
    },
  );
}
