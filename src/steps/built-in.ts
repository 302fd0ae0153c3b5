import { builtInFunctions } from "../expression/functions.js";
import { Library } from "../registry/library.js";
import { assertionSteps } from "./assertions.js";
import { contractSteps } from "./contract.js";
import { endpointSteps } from "./endpoints.js";
import { flowSteps } from "./flow.js";
import { responsePlaceholders } from "./placeholders.js";
import { prepareSteps } from "./prepare.js";
import { printSteps } from "./print.js";
import { sendSteps } from "./send.js";
import { storeSteps } from "./store.js";
import { toDoStep } from "./to-do.js";

/** A library with all that specrun brings, in the order in which it is listed. */
export function builtInLibrary(): Library {
  const library = new Library();
  const definer = library.definer("built-in");
  for (const define of [
    prepareSteps,
    sendSteps,
    storeSteps,
    printSteps,
    flowSteps,
    toDoStep,
    endpointSteps,
    contractSteps,
    assertionSteps,
    responsePlaceholders,
  ])
    define(definer);
  for (const definition of builtInFunctions) definer.expressionFunction(definition);
  return library;
}
