import type { Response } from "./response.js";

/** The 2xx responses to GET requests, for `cache_get`. */
export class ResponseCache {
  private responses = new Map<string, Response>();

  /** A response that was on its way when the cache was emptied may be out of date, so it is not kept. */
  async get(key: string, send: () => Promise<Response>): Promise<Response> {
    const { responses } = this;
    const response = responses.get(key) ?? (await send());
    if (response.status >= 200 && response.status < 300) responses.set(key, response);
    return response;
  }

  clear(): void {
    this.responses = new Map();
  }
}
