import type { Header } from "../../http/headers.js";
import type { Response } from "../../http/response.js";
import type { Values } from "./values.js";

/** The names of the values that the CSRF steps keep, as gauge-api-steps has them. */
export const CSRF = {
  value: "_csrf_value",
  request: "_request_csrf_header",
  response: "_response_csrf_header",
} as const;

/** The header that sends the CSRF value back, once its name and the value are known. */
export function csrfHeader(values: Values): Header | undefined {
  const name = values.get(CSRF.request);
  const value = name && values.get(CSRF.value);
  return name && value && [name.text, value.text];
}

export function csrfValueIn(response: Response, values: Values): string | undefined {
  const name = values.get(CSRF.response);
  return name && response.header(name.text.trim());
}
