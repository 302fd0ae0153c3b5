import { isNumeric } from "../../base/data/numbers.js";
import { once } from "../../base/once.js";
import type { Domain } from "../../base/paths/found.js";
import { Failure } from "../../base/problems/failure.js";
import { quote } from "../../base/words.js";
import { millisecondsIn } from "../../project/units.js";

/** Text that no status can be is refused, since "is not" would always hold for it. */
export const STATUSES: Domain = {
  is(status, expected) {
    if (status === expected) return true;
    const code = expected.trim();
    if (/^[1-5]xx$/i.test(code)) return status[0] === code[0];
    if (/^[1-9]\d\d$/.test(code)) return status === code;
    throw new Failure(`${quote(expected)} is not a status code`, {
      hint:
        'Write three digits, like "200", or a class, like "2xx". For several, write: is one of "200, 201"' +
        (/^[a-z_ -]+$/i.test(code)
          ? '\nFor a member of the body, write "jsonpath" and its path, as in: * Assert jsonpath "$.status" is "done"'
          : ""),
    });
  },
  values: once(() => Array.from({ length: 900 }, (_, at) => String(100 + at))),
};

/** A bare number is milliseconds here, as the response time is. */
export const DURATIONS: Domain = {
  number(bound) {
    const time = isNumeric(bound)
      ? bound
      : millisecondsIn(bound)
          ?.toFixed(3)
          .replace(/\.?0+$/, "");
    if (time !== undefined) return time;
    throw new Failure(`${quote(bound)} is not a duration`, { hint: "Write it like 250ms, 2s or 1m." });
  },
};
