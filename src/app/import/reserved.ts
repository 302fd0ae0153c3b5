import { SETTINGS } from "../../project/setting-names.js";
import { settingMeant } from "../workspace/misspelt-settings.js";

/** An imported variable with a setting's name would change how a run works, and could even start a command. */
const OTHER_SETTINGS = "server_url API_URL cucumber_api_verbose";

/** The usual variables of a desktop or a build machine, which would win over a property. */
const SYSTEM = "PATH HOME USER USERNAME HOST HOSTNAME NAME PWD LANG LANGUAGE SHELL TEMP TMP TERM OS PORT CI";

const NAMES = new Set([...SETTINGS, ...`${OTHER_SETTINGS} ${SYSTEM}`.split(" ")]);

/** Whether a name means something already. Settings with a dot are not listed, since no imported name keeps one. */
export function isReserved(name: string): boolean {
  // A name that is nearly a setting's would get a warning.
  return settingMeant(name) !== undefined || NAMES.has(name) || /^(_|gauge_)|^(https?|no)_proxy$/i.test(name);
}
