import { jsonText } from "../../../base/data/json.js";
import { composeXml } from "../../../language/expression/compose-xml.js";
import { evaluatePieces } from "../../../language/expression/evaluate.js";
import type { Definer } from "../../../runner/registry/library.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { setJsonBody, setJsonBodyFrom } from "../../prepare.js";
import { rowsOf } from "../arguments.js";
import { block, preparing } from "../phrases.js";
import { documentOf, xmlOf } from "./body-values.js";

function nameCharset({ http: { next } }: Scenario): void {
  if (next.body) next.body.type = "application/json; charset=utf-8";
}

export function bodySteps({ step }: Definer): void {
  const xml = { reads: { xml: "xml" } } as const;
  const table = { headerless: true };
  const template = { reads: { path: "template path" } } as const;
  step(
    "I set the JSON body to <json>",
    preparing("Sets a JSON body.", `I set the JSON body to${block('{"name": "Ann"}')}`, { reads: { json: "json" } }),
    function (json) {
      setJsonBody(this, json);
      nameCharset(this);
    },
  );
  step(
    "I set the JSON body from file <path>",
    preparing(
      "Sets a JSON body from a file, whose macros are filled in.",
      'I set the JSON body from file "resources/user.json"',
      template,
    ),
    async function (path) {
      await setJsonBodyFrom(this, path);
      nameCharset(this);
    },
  );
  step(
    "I set the JSON body from values <table>",
    preparing(
      "Sets a JSON body from paths and their values.",
      "I set the JSON body from values\n| users[0].name | Ann |",
      table,
    ),
    function (rows) {
      setJsonBody(this, jsonText(documentOf(rowsOf(rows))));
      nameCharset(this);
    },
  );
  step(
    "I set the XML body from values <table>",
    preparing(
      "Sets an XML body from paths and their values.",
      "I set the XML body from values\n| user.name | Ann |",
      table,
    ),
    function (rows) {
      this.http.next.body = { content: xmlOf(documentOf(rowsOf(rows))), type: "application/xml" };
    },
  );
  step(
    "I set the XML body to <xml>",
    preparing("Sets an XML body.", `I set the XML body to${block("<name>Ann</name>")}`, xml),
    function (content) {
      this.http.next.body = { content, type: "application/xml" };
    },
  );
  step(
    "I set the XML body from file <path>",
    preparing(
      "Sets an XML body from a file, whose macros are filled in.",
      'I set the XML body from file "resources/user.xml"',
      template,
    ),
    async function (path) {
      const content = composeXml(await evaluatePieces(this.files.readText(this.files.resolve(path)), this.scope));
      this.http.next.body = { content, type: "application/xml" };
    },
  );
  step(
    "I set the SOAPAction to <action> and body as <xml>",
    preparing(
      "Sets the header SOAPAction and an XML body.",
      `I set the SOAPAction to "find" and body as${block("<Envelope/>")}`,
      xml,
    ),
    function (action, content) {
      this.http.next.setHeader("SOAPAction", action);
      this.http.next.body = { content, type: "text/xml; charset=utf-8" };
    },
  );
}
