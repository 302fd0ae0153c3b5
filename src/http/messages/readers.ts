import { StringDecoder } from "node:string_decoder";
import { createParser } from "eventsource-parser";
import { isJson } from "../../base/data/parse-json.js";

/** Splits a stream's bytes into messages. */
export interface MessageReader {
  push(bytes: Buffer): void;
  /** The stream is over. It gives false if that was in the middle of a message. */
  finish(): boolean;
}

export interface MessageSink {
  maxSize: number;
  onMessage(data: string, event?: string, id?: string): void;
  /** A message has grown past `maxSize`. The reader takes nothing more. */
  onTooLarge(): void;
}

/** Undefined for a type that holds no messages, such as a web page. */
export function readerFor(mediaType: string, sink: MessageSink): MessageReader | undefined {
  if (mediaType === "text/event-stream") return eventReader(sink);
  return /json|^(text\/plain|application\/octet-stream|)$/.test(mediaType) ? lineReader(sink) : undefined;
}

/** By the WHATWG rules: the text is always UTF-8, an unnamed event is a `message`, and an id lasts until the next. */
function eventReader(sink: MessageSink): MessageReader {
  const decoder = new StringDecoder();
  let id: string | undefined;
  let state: "reading" | "finishing" | "unfinished" | "stopped" = "reading";
  const parser = createParser({
    maxBufferSize: sink.maxSize,
    onEvent({ data, event = "message", id: given }) {
      id = given ?? id;
      if (!data) return;
      if (state === "reading") sink.onMessage(data.slice(0, -1), event, id);
      else state = "unfinished";
    },
    onError({ type }) {
      // Unknown fields are to be ignored.
      if (type !== "max-buffer-size-exceeded") return;
      state = "stopped";
      sink.onTooLarge();
    },
  });
  let last = "";
  // The parser keeps a byte order mark, and holds back an event that ends in CR until more comes.
  const feed = (text: string): void => {
    if (!text) return;
    const skipped = (!last && text[0] === "\ufeff") || (last === "\r" && text[0] === "\n");
    const lines = text.slice(skipped ? 1 : 0).replace(/\r\n?/g, "\n");
    const startsBlank = lines[0] === "\n" && (last === "\n" || last === "\r");
    last = text.slice(-1);
    // It also drops the id of a block with no data. So each block gets an empty data line, which onEvent takes off.
    parser.feed((startsBlank ? "data:\n" : "") + lines.replaceAll("\n\n", "\ndata:\n\n"));
  };
  return {
    push(bytes) {
      if (state === "reading") feed(decoder.write(bytes));
    },
    finish() {
      if (state !== "reading") return false;
      // If ending the last event brings one out, the server had not ended it.
      state = "finishing";
      feed("\n\n");
      return state === "finishing";
    },
  };
}

function lineReader(sink: MessageSink): MessageReader {
  const decoder = new StringDecoder();
  let rest = "";
  let stopped = false;
  // A byte order mark, or the record separator of application/json-seq, is no part of the message.
  const bare = (line: string): string =>
    line.slice(line[0] === "\ufeff" || line[0] === "\x1e" ? 1 : 0, line.endsWith("\r") ? -1 : undefined);
  return {
    push(bytes) {
      if (stopped) return;
      const lines = decoder.write(bytes).split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? "";
      for (const line of lines.map(bare)) if (line.trim()) sink.onMessage(line);
      stopped = rest.length > sink.maxSize;
      if (stopped) sink.onTooLarge();
    },
    finish() {
      const line = bare(rest + decoder.end());
      // The last line needs no line end, unless it is the start of JSON that is not whole.
      if (stopped || (/^\s*[[{"]/.test(line) && line.trim() !== "[DONE]" && !isJson(line))) return false;
      if (line.trim()) sink.onMessage(line);
      return true;
    },
  };
}
