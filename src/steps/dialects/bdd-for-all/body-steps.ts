import type { Definer } from "../../../runner/registry/library.js";
import { setJsonBody, setJsonBodyFrom } from "../../prepare.js";
import { block, preparing } from "../phrases.js";

export function bodySteps({ step }: Definer): void {
  const template = { reads: { path: "template path" } } as const;
  step(
    "I set the JSON body to <json>",
    preparing("Sets a JSON body.", `I set the JSON body to${block('{"name": "Ann"}')}`, { reads: { json: "json" } }),
    function (json) {
      setJsonBody(this, json);
    },
  );
  step(
    "I set the JSON body from file <path>",
    preparing(
      "Sets a JSON body from a file, whose macros are filled in.",
      'I set the JSON body from file "resources/user.json"',
      template,
    ),
    function (path) {
      return setJsonBodyFrom(this, path);
    },
  );
  step(
    "I set the XML body to <xml>",
    preparing("Sets an XML body.", `I set the XML body to${block("<name>Ann</name>")}`),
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
      const content = await this.evaluate(this.files.readText(this.files.resolve(path)));
      this.http.next.body = { content, type: "application/xml" };
    },
  );
  step(
    "I set the SOAPAction to <action> and body as <xml>",
    preparing(
      "Sets the header SOAPAction and an XML body.",
      `I set the SOAPAction to "find" and body as${block("<Envelope/>")}`,
    ),
    function (action, content) {
      this.http.next.setHeader("SOAPAction", action);
      this.http.next.body = { content, type: "text/xml; charset=utf-8" };
    },
  );
}
