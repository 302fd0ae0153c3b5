// Not all that stands under a secret's name is a secret, and masking the rest would leave a report useless.

/** The scheme before a token, which says what went wrong when it is the wrong one. */
const SCHEME = /^(?:bearer|basic|token|digest|jwt|dpop|api-?key)(?: |%20|\+)+(?=\S)/i;
const NO_VALUE = /^(?:true|false|null|none|nil|undefined|yes|no|on|off|[01~]|bearer|basic|digest|\*+|…|\[\]|\{\})$/i;
/** A value that was never filled in, as in `{{token}}`, or that a server has hidden itself. */
const PLACEHOLDER = /^(?:[$!#]?\{\{?[\w. -]+\}\}?|<[\w -]+>|\[(?:filtered|redacted|hidden)\])$/i;
/** What a server says of a field, as in `{"password": "must have 8 characters"}`. */
const REMARK =
  /^(?=\S+ ).{0,200}\b(?:must|should|cannot|can't|required|invalid|incorrect|missing|expired|too (?:short|long|weak|common)|not (?:be|match|valid|found|provided|set)|at least)\b/i;
const COMMON = new Set(
  `password secret string number integer object boolean required optional enabled disabled hidden include missing
  invalid expired revoked redacted unknown example default success failed failure active pending public private access
  refresh session cookie header oauth2 anonymous`.split(/\s+/),
);

/** An id with dashes, a path and a name in words do not fit. */
const RANDOM_VALUE = /"\s{0,9}:\s{0,9}"(?=\w{0,200}\d)(?:[a-z]{1,8}_){0,2}[A-Za-z\d]{32,200}"/y;

/** Whether the name at this place is a JSON member `key`, with a value that looks like an API key. */
export function isRandomKey(text: string, start: number, end: number): boolean {
  RANDOM_VALUE.lastIndex = end;
  return end - start === 3 && /^"key$/i.test(text.slice(start - 1, end)) && RANDOM_VALUE.test(text);
}

export function withoutScheme(value: string): string {
  return value.replace(SCHEME, "");
}

/** Whether a value gives nothing away, whatever its name. */
export function isNoSecret(value: string): boolean {
  return NO_VALUE.test(value) || PLACEHOLDER.test(value);
}

export function isRemark(value: string): boolean {
  return REMARK.test(value);
}

/** Whether reports are full of this word anyway. Masking it everywhere would garble them, and so give it away. */
export function isCommonWord(value: string): boolean {
  return value.length < 10 && COMMON.has(value.toLowerCase());
}
