import { Failure } from "../problems/failure.js";
import type { Importer } from "./model.js";

export const importOpenApi: Importer = () => {
  throw new Failure("import openapi is not built yet");
};
