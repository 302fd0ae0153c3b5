import { test } from "uvu";
import * as assert from "uvu/assert";
import { FORMATS } from "../../../src/base/schema/formats.js";

const SAMPLES: Record<string, [good: string[], bad: string[]]> = {
  "date-time": [
    ["2024-05-06T10:00:00+01:00", "2024-02-29t10:00:00.123z", "2016-12-31T23:59:60Z", "2016-12-31T15:59:60-08:00"],
    [
      "2024-05-06 10:00:00Z",
      "2024-05-06T10:00:00+0100",
      "2024-05-06T10:00:00+01",
      "2024-05-06T10:00:00",
      "2023-02-29T10:00:00Z",
      "2024-05-06T24:59:00+01:00",
      "2024-05-06T10:00:60Z",
      "2024-05-06T10:00:00Z\n",
    ],
  ],
  time: [["10:00:00Z"], ["10:00:00+0100", "10:00:00"]],
  byte: [
    ["", "YQ==", "YWJj\r\nYQ==\n"],
    ["YQ=", "not Base64\n", "YQ==YQ=="],
  ],
  int32: [
    ["-2147483648", "1.0"],
    ["2147483648", "1.5", "one"],
  ],
  uuid: [["3b241101-e2bb-4255-8caf-4136c566a962"], ["3b241101"]],
};
for (const [name, [good, bad]] of Object.entries(SAMPLES)) {
  test(`the format ${name}`, () => {
    assert.equal([...good, ...bad].filter(FORMATS.get(name)), good);
  });
}

test.run();
