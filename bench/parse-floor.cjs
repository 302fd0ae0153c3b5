// The floor for large responses: a bare keep-alive loop that parses each one, and checks a name in it.
const http = require("node:http");

const [url, count] = process.argv.slice(2);

async function loop() {
  for (let done = 0; done < Number(count); done++) {
    const response = await new Promise((resolve, reject) => http.get(url, resolve).on("error", reject));
    const body = JSON.parse(Buffer.concat(await response.toArray()).toString());
    if (response.statusCode !== 200 || body.name !== "Ann") throw new Error("A check failed");
  }
}

loop();
