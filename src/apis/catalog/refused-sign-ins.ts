import type { RequestDraft } from "../../http/request.js";
import type { Response } from "../../http/response.js";

/** Statuses that blame the credentials. A server that is busy or restarting locks no account. */
const REFUSING = new Set([400, 401, 403, 422, 423]);
/** One refusal may be the server's fault, and many servers lock an account at the third. */
const TRIES = 2;
export const PAUSE_MINUTES = 15;

/** The sign-ins that a server has refused, so that a wrong password is not sent until the account is locked. */
export class RefusedSignIns {
  private readonly known = new Map<string, { count: number; status: number; until: number }>();

  /** The status that this sign-in was refused with, if it should not be sent again yet. */
  standing(draft: RequestDraft): number | undefined {
    const refusal = this.known.get(keyOf(draft));
    return refusal && refusal.count >= TRIES && refusal.until > Date.now() ? refusal.status : undefined;
  }

  note(draft: RequestDraft, { status }: Response): void {
    const now = Date.now();
    for (const [key, { until }] of this.known) if (until <= now) this.known.delete(key);
    const key = keyOf(draft);
    const count = (this.known.get(key)?.count ?? 0) + 1;
    if (REFUSING.has(status)) this.known.set(key, { count, status, until: now + PAUSE_MINUTES * 60_000 });
    else if (status < 300) this.known.delete(key);
  }
}

function keyOf({ headers, query, form, body }: RequestDraft): string {
  return JSON.stringify([headers, query, form, body?.content]);
}
