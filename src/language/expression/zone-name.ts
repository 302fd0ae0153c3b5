import { readFileSync } from "node:fs";
import { join } from "node:path";

/** A zone's file ends with its rule, such as `CET-1CEST,M3.5.0,…`: a name, its hours behind UTC, and the other season's name. */
const RULE = /\n<?([A-Za-z]+|[+-]\d+)>?([+-]?)(\d+)(?::(\d+))?<?([A-Za-z]+|(?<=<)[+-]\d+)?[^\n]*\n$/;
/** Intl knows a zone's letters only in the locales that use them. */
const LOCALES = ["en-US", "en-GB", "en-AU", "en-IN", "en-ZA", "ja-JP"];

/** The local zone's short name, such as CET or +04, as Python's `%Z` gives it. */
export function zoneName(date: Date): string {
  const [, standard, sign, hours, minutes = 0, summer] = RULE.exec(zoneFile()) ?? [];
  const behind = (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  const known = behind === date.getTimezoneOffset() ? standard : summer;
  if (known) return known;
  for (const locale of LOCALES) {
    const parts = new Intl.DateTimeFormat(locale, { timeZoneName: "short" }).formatToParts(date);
    const name = parts.find(({ type }) => type === "timeZoneName")?.value ?? "";
    if (/^[A-Z]+$/.test(name)) return name;
  }
  return (/GMT([+-]\d{4})/.exec(date.toString())?.[1] ?? "").replace(/00$/, "");
}

/** Empty on Windows, and in a container without the zone files. */
function zoneFile(): string {
  const zone = process.env.TZ?.replace(/^:/, "");
  try {
    return readFileSync(zone === undefined ? "/etc/localtime" : join("/usr/share/zoneinfo", zone), "latin1");
  } catch {
    return "";
  }
}
