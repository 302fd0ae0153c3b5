// The least that reading a stream can cost: Node's own client, the event parser that specrun has, and JSON.parse.
import { get } from "node:http";
import { createParser } from "eventsource-parser";

const messages = [];
const parser = createParser({ onEvent: ({ data }) => messages.push(JSON.parse(data)) });
get(process.argv[2], (response) => {
  response.setEncoding("utf8").on("data", parser.feed);
  response.on("end", () => console.log(messages.length));
});
