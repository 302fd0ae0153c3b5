import type { Header } from "../../../http/headers.js";
import type { Response } from "../../../http/response.js";
import type { BodyFormat } from "../../subjects/gpath.js";
import { perScenario } from "../state.js";

interface Consumer {
  format?: BodyFormat;
  /** They go with each request until the next "I am a … API consumer". */
  headers: readonly Header[];
  submitsForm?: boolean;
}

interface State {
  consumer: Consumer;
  /** How each recorded response is to be read. */
  readonly formats: Map<Response, BodyFormat | undefined>;
}

export const stateOf = perScenario((): State => ({ consumer: { headers: [] }, formats: new Map() }));
