import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { jsonText } from "../../../src/base/data/json.js";
import { Failure } from "../../../src/base/problems/failure.js";
import { documentOf } from "../../../src/steps/dialects/bdd-for-all/body-values.js";
import { templateValue } from "../../../src/steps/dialects/godog/templates.js";
import { timeMethod } from "../../../src/steps/dialects/godog/times.js";
import { fuzz, madeOf } from "../../support/fuzz.js";

const dates = fc.date({ min: new Date("0001-01-02"), max: new Date("9999-12-30"), noInvalidDate: true });

test("Go's layouts write a time as JavaScript does, in any zone", () => {
  const property = fc.property(dates, fc.constantFrom("Z", "+05:30", "-00:30", "-11:00"), (date, zone) => {
    const text = date.toISOString().replace("Z", zone);
    const time = new Date(text);
    const day = (date.getTime() - Date.parse(`${text.slice(0, 4)}-01-01`)) / 86_400_000;
    assert.is(timeMethod(text, "Format", "2006-01-02T15:04:05.000Z07:00"), text);
    assert.is(timeMethod(text, "UTC.Format", "Mon, 02 Jan 2006 15:04:05 GMT"), time.toUTCString());
    assert.is(Number(timeMethod(text, "Format", "002")), Math.floor(day) + 1);
    assert.is(timeMethod(text, "UnixMilli", undefined), String(time.getTime()));
  });
  fc.assert(property, fuzz);
});

test("any Go template gives a value or a failure for users", async () => {
  const values = { T: "2030-03-02T07:35:06Z", N: "-1.5" };
  const scenario = { scope: { lookup: (name) => values[name] }, value: (name) => values[name] } as never;
  const starts = fc.constantFrom("T.Format `", "T.UTC.Format `", "N | printf `%", "T | printf `", "T.Unix `");
  const property = fc.asyncProperty(
    starts,
    madeOf(..."0123569_.,-:Z%fdsv ", "07", "Jan", "MST", "pm"),
    async (start, rest) => {
      const text = await templateValue(scenario, `{{.${start}${rest}\`}}`).catch((error) => {
        if (!(error instanceof Failure)) throw error;
      });
      assert.not.match(text ?? "", /NaN|undefined/);
    },
  );
  await fc.assert(property, fuzz);
});

test("any rows of paths give a body with each of their values, or a failure for users", () => {
  const path = fc.array(fc.constantFrom(".a", ".length", ".__proto__", "[0]", "[1]", "[", "."), { maxLength: 3 });
  const property = fc.property(fc.array(path, { maxLength: 4 }), (paths) => {
    try {
      const text = jsonText(documentOf(paths.map((steps, at) => [`a${steps.join("")}`, `v${at}`])));
      for (const at of paths.keys()) assert.match(text, `"v${at}"`);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    }
  });
  fc.assert(property, fuzz);
});

test.run();
