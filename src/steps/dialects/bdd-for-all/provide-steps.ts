import { checkedHeader, type Header, overlay } from "../../../http/headers.js";
import type { Definer } from "../../../runner/registry/library.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import type { Table } from "../../../runner/scenario/table.js";
import { fileToSend } from "../../prepare.js";
import { rowsOf } from "../arguments.js";
import { preparing } from "../phrases.js";
import { stateOf } from "./consumer.js";
import { bddSetting } from "./settings.js";

function provideHeaders(scenario: Scenario, headers: readonly Header[]): void {
  const { consumer } = stateOf(scenario);
  consumer.headers = overlay(
    consumer.headers,
    headers.map((header) => checkedHeader(...header)),
  );
  scenario.http.next.setHeaders(headers);
}

/** A first row of |name|value| is a header. */
function pairsIn(table: Table): [string, string][] {
  return rowsOf(table).filter((row, at) => at > 0 || row.join().toLowerCase() !== "name,value");
}

export function provideSteps({ step }: Definer): void {
  const table = { headerless: true };
  step(
    "I am executing test <id>",
    preparing("Sends the test's id in the header X-Correlation-ID.", 'I am executing test "LIB-4"'),
    async function (id) {
      const name = (await bddSetting(this, "request.correlationIdName")) ?? "X-Correlation-ID";
      const agent = await bddSetting(this, "request.userAgent");
      provideHeaders(this, [[name, id]]);
      if (agent) provideHeaders(this, [["User-Agent", agent]]);
    },
  );
  step(
    "I provide the header <name> with a value of <value>",
    preparing("Adds a header, until the next consumer step.", 'I provide the header "X-Team" with a value of "blue"'),
    function (name, value) {
      provideHeaders(this, [[name, value]]);
    },
  );
  step(
    "I provide the headers <table>",
    preparing("Adds headers, until the next consumer step.", "I provide the headers\n| X-Team | blue |", table),
    function (rows) {
      provideHeaders(this, pairsIn(rows));
    },
  );
  step(
    "I provide the parameter <name> with a value of <value>",
    preparing("Adds a value to the query.", 'I provide the parameter "page" with a value of "2"'),
    function (name, value) {
      this.http.next.query.push([name, value]);
    },
  );
  step(
    "I provide the parameters <table>",
    preparing("Adds values to the query.", "I provide the parameters\n| page | 2 |", table),
    function (rows) {
      this.http.next.query.push(...pairsIn(rows));
    },
  );
  step("I am submitting a form", preparing("Sends the parameters as a form.", "I am submitting a form"), function () {
    stateOf(this).consumer.submitsForm = true;
  });
  step(
    "I provide the file <field> at <path> as <type>",
    preparing(
      "Adds a file to a multipart form.",
      'I provide the file "profile" at "resources/user.json" as "application/json"',
    ),
    function (field, path, type) {
      const [, contentType] = checkedHeader("Content-Type", type);
      this.http.next.form.push([field, { ...fileToSend(this, path), contentType }]);
    },
  );
}
