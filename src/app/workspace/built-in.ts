import { endpointSteps } from "../../apis/catalog/steps.js";
import { mockSteps } from "../../apis/mock/steps.js";
import { contractSteps } from "../../apis/openapi/steps.js";
import { builtInFunctions } from "../../language/expression/functions.js";
import { Library } from "../../runner/registry/library.js";
import { assertionSteps } from "../../steps/assertions.js";
import { flowSteps } from "../../steps/flow.js";
import { messageSteps } from "../../steps/messages/steps.js";
import { responsePlaceholders } from "../../steps/placeholders.js";
import { prepareSteps } from "../../steps/prepare.js";
import { printSteps } from "../../steps/print.js";
import { sendSteps } from "../../steps/send.js";
import { signInSteps } from "../../steps/sign-in.js";
import { storeSteps } from "../../steps/store.js";
import { subjectSteps } from "../../steps/subjects/subject-steps.js";
import { toDoStep } from "../../steps/to-do.js";

/** A library with all that specrun brings, in the order in which it is listed. */
export function builtInLibrary(): Library {
  const library = new Library();
  const definer = library.definer("built-in");
  for (const define of [
    prepareSteps,
    sendSteps,
    messageSteps,
    mockSteps,
    signInSteps,
    storeSteps,
    printSteps,
    flowSteps,
    toDoStep,
    endpointSteps,
    contractSteps,
    assertionSteps,
    subjectSteps,
    responsePlaceholders,
  ])
    define(definer);
  for (const definition of builtInFunctions) definer.expressionFunction(definition);
  return library;
}
