import { percentEscaped } from "../encodings.js";

/** Every way in which a secret may be spelt in a request, a response or a message. */
export function formsOf(secret: string): Set<string> {
  const lines = secret.includes("\n") ? secret.split(/\r?\n/).filter((line) => line.trim().length >= 6) : [];
  const forms = new Set([secret, secret.trim(), ...lines.map((line) => line.trim()), ...base64Forms(secret)]);
  if (/[^\w.-]/.test(secret)) {
    for (const form of [...urlForms(secret), ...jsonForms(secret), ...markupForms(secret)]) forms.add(form);
    // A URL inside another one's query, and JSON inside a form.
    for (const form of urlForms(secret)) forms.add(encodeURIComponent(form));
    for (const form of urlForms(JSON.stringify(secret).slice(1, -1))) forms.add(form);
    // Typed into an address, it is sent with few escapes. A server may echo that, or what it reads as the value.
    const sent = secret.replace(/[^!-~]+/g, percentEscaped);
    const read = new URLSearchParams(`v=${secret.replaceAll("&", "%26")}`).get("v") ?? "";
    for (const text of [sent, read]) {
      if (text !== secret && text.trim())
        for (const form of [text, ...jsonForms(text), ...markupForms(text)]) forms.add(form);
    }
    // As a server shows UTF-8 that it took for Latin-1.
    forms.add(Buffer.from(secret).toString("latin1"));
    for (const form of base64Forms(secret)) forms.add(encodeURIComponent(form));
  }
  forms.delete("");
  return forms;
}

/** Encoders differ in what they leave alone, in how they write a space, and in letter case. */
function urlForms(secret: string): string[] {
  const escaped = [
    /[^\w.~-]+/g,
    /[^\w.~!*'()-]+/g,
    /[^\w.*-]+/g,
    /[^\w.~/-]+/g,
    /[^\w.~!*'();/?:@&=+$,#-]+/g,
    /[^!-~]+|["<>]/g,
    /[^!-~]+|["<>^`{|}]/g,
    /[^!-~]+/g,
  ].map((unsafe) => secret.replace(unsafe, percentEscaped));
  const forms = new Set(escaped);
  for (const form of forms) forms.add(form.replaceAll("%20", "+"));
  for (const form of forms) forms.add(form.replace(/%[\dA-F]{2}/g, (code) => code.toLowerCase()));
  return [...forms];
}

function jsonForms(secret: string): string[] {
  const inner = (text: string): string => JSON.stringify(text).slice(1, -1);
  const coded = (text: string, chars: RegExp, upper = false): string =>
    text.replace(chars, (char) => {
      const hex = char.charCodeAt(0).toString(16).padStart(4, "0");
      return `\\u${upper ? hex.toUpperCase() : hex}`;
    });
  const plain = inner(secret);
  const ascii = coded(plain, /[^ -~]/g);
  const once = [plain, ascii, coded(plain, /[^ -~]/g, true), coded(plain, /[<>&]/g), coded(plain, /[<>&='"]/g)];
  once.push(plain.replaceAll("/", "\\/"), ascii.replaceAll("/", "\\/"));
  // JSON that was put in a JSON string, and then quoted in a message.
  const distinct = [...new Set(once)];
  return [...distinct, ...distinct.map(inner), inner(inner(plain))];
}

function markupForms(secret: string): string[] {
  if (!/[&<>"']/.test(secret)) return [];
  const text = secret.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  return ['"', "&quot;", "&#34;"].flatMap((mark) =>
    ["'", "&#39;", "&#039;", "&#x27;", "&apos;"].map((apostrophe) =>
      text.replaceAll('"', mark).replaceAll("'", apostrophe),
    ),
  );
}

/** Inside longer Base64, as in `user:password`, a secret starts at one of three offsets. */
function base64Forms(secret: string): string[] {
  const bytes = Buffer.from(secret);
  const whole = bytes.toString("base64");
  const inside = [0, 1, 2].map((offset) => {
    const text = Buffer.concat([Buffer.alloc(offset), bytes]).toString("base64");
    // The letters at either end also depend on the neighbours.
    return text.slice(Math.ceil((offset * 8) / 6), Math.floor(((offset + bytes.length) * 8) / 6));
  });
  return [whole, ...[whole.replace(/=+$/, ""), ...inside].filter((form) => form.length >= 4)].flatMap((form) => [
    form,
    form.replaceAll("+", "-").replaceAll("/", "_"),
  ]);
}
