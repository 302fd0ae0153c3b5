import { matchText } from "../../base/paths/match.js";
import { Missing } from "../../base/problems/failure.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { byJsonPath } from "../subjects/find.js";

/** A null is no piece: token streams send one where a message has no text. */
export async function joinPieces(scenario: Scenario, path: string, name: string): Promise<void> {
  const found = await byJsonPath(scenario.response.content, path);
  const pieces = found.matches.filter((match) => match.kind !== "json" || match.value !== null);
  if (!pieces.length) {
    throw new Missing(`${found.label} has no pieces to join`, {
      hint: (!found.matches.length && found.absentHint?.()) || "Check the path against the response.",
    });
  }
  scenario.store(name, pieces.map(matchText).join(""));
}
