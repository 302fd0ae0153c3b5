// The floor: a bare keep-alive loop that makes a scenario's request and its three checks.
const http = require("node:http");

const [url, count, concurrency = 1] = process.argv.slice(2);
const agent = new http.Agent({ keepAlive: true });
let started = 0;

function scenario(id) {
  return new Promise((resolve, reject) => {
    const checked = (response) => {
      const chunks = [];
      response.on("data", (chunk) => chunks.push(chunk));
      response.on("end", () => {
        const body = JSON.parse(Buffer.concat(chunks).toString());
        if (response.statusCode === 200 && body.id === id && body.name === "Ann") resolve();
        else reject(new Error("A check failed"));
      });
    };
    http.get(`${url}/${id}`, { agent, headers: { "X-Trace": `t-${id}` } }, checked).on("error", reject);
  });
}

async function loop() {
  while (started < Number(count)) await scenario(++started);
}

Promise.all(Array.from({ length: Number(concurrency) }, loop)).then(() => agent.destroy());
