import { remembered } from "../once.js";
import { wordsOf } from "../words.js";

// The patterns below read a name as its words: `X-Api-Key`, `xApiKey` and `X_API_KEY` are all " x api key ".

/** Every name that `suggestsSecret` accepts holds one of these, so a text without them needs no closer look. */
export const NAME_STEMS = "pass|pwd|secret|token|key|auth|credential|cookie|sess|jwt|bearer|sig|assertion";

const SECRET_WORDS = new RegExp(
  [
    "pass ?(word|wd|phrase|code)|pwd| pass $",
    "secret(?!ar)|token(?!i[sz])|credential| (jwt|bearer) $",
    "(api|access|subscription|private|signing|encryption|master|account|app|functions) ?key(?!word|board)",
    "auth(?!or(?!i[sz]ation))",
    "^ (set )?cookie $|sess(ion)? ?id $",
    "^ sig $| (amz|goog|oauth) signature $| client assertion $",
  ].join("|"),
);

/** A last word that says something about a secret, as in `token_type`, and so names no secret itself. */
const DESCRIBING = wordList(`url uri endpoint origin domain host path file header window type kind scheme method format
  name label description title message error hint status state count length size limit usage use policy strength
  scope ttl lifetime timeout time date at in on expiry expires expiration expired required enabled supported valid
  created issued updated changed used symbol`);
/** Names for what pages through a list, for amounts of text, and for the challenge in `WWW-Authenticate`. */
const HARMLESS =
  / (next|page|paging|pagination|prev|previous|continuation|cursor|sync|skip|delta) ?token $| (max|total|prompt|completion|input|output|cached) tokens $| authenticate(d)? $/;
/** `auth` often only says what a name is about, as in `auth_provider`. It names a secret at the end, or before these. */
const TOPIC = /auth\w* (?!$|(key|code|hash|value|data|string|ticket|signature) $)/g;
/** The parts of a setting's name that say whose setting it is. */
const SETTING_PREFIX = /^(client\.[^.]+\.)?(auth\.(client_authentication$)?|header\.)?/;

function wordList(words: string): RegExp {
  return new RegExp(` (${words.trim().split(/\s+/).join("|")})s? $`);
}

function spaced(name: string): string {
  return ` ${wordsOf(name)} `.replace(/[^a-z]+/g, " ");
}

/** Whether a name has any of the words for secrets. A header with such a name is kept from other origins. */
export const suggestsSecret: (name: string) => boolean = remembered((name) => SECRET_WORDS.test(spaced(name)));

/** Whether a name alone makes its value a secret: that of a property, header, field, JSON member or XML element. */
export const isSecretName: (name: string) => boolean = remembered((name) => {
  const words = spaced(name.replace(SETTING_PREFIX, ""));
  // Some names run their words together, as `tokenurl` does.
  if (DESCRIBING.test(words) || HARMLESS.test(words) || /(url|header|window|origins|type) $/.test(words)) return false;
  return SECRET_WORDS.test(words.replace(TOPIC, ""));
});

const OWNER = wordList("id user username login email owner role issuer audience provider ref example");

/** Whether a member of an object with a secret's name, as in `{"token": {"value": …}}`, may be the secret itself. */
export function mayHoldSecret(member: string): boolean {
  const words = spaced(member);
  return !DESCRIBING.test(words) && !OWNER.test(words);
}

/** Headers whose values are hidden wherever headers are listed. */
export function isCredentialHeader(name: string): boolean {
  return /^((proxy-)?authorization|(set-)?cookie)$/i.test(name);
}
