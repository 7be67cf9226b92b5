// Publishes one job to the Pub/Sub emulator with Google's own client, verifies the callback, and saves the chart.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { PubSub } from "@google-cloud/pubsub";
import { PassThroughClient } from "google-auth-library";
import { Webhook } from "standardwebhooks";

/**
 * @typedef {{ status: "completed", chart_url: string, alt_text: string }} Completed
 * @typedef {{ status: "failed", error_code: string, error_message: string }} Failed
 * @typedef {{ job_id: string } & (Completed | Failed)} Callback
 */

/** @param {string} name */
function setting(name) {
  const value = process.env[name];
  if (!value) throw new Error(`Set ${name}: see examples/README.md.`);
  return value;
}

const webhook = new Webhook(setting("PLOTWIRE_WEBHOOK_SECRET"));
const pubsub = new PubSub({
  projectId: process.env.GOOGLE_CLOUD_PROJECT ?? "demo-plotwire",
  // For Google Cloud, omit these three. Without authClient, the client looks for credentials even for an emulator.
  apiEndpoint: setting("PUBSUB_EMULATOR_HOST"),
  emulatorMode: true,
  authClient: new PassThroughClient(),
});

const jobId = randomUUID();
const server = createServer().listen(0, "127.0.0.1");
await once(server, "listening");
const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());

/** @type {Promise<Callback>} */
const outcome = new Promise((resolve, reject) => {
  setTimeout(() => reject(new Error("No callback came. Is `plotwire serve` on this emulator?")), 60_000).unref();
  server.on("request", async (request, response) => {
    try {
      // The signature is over the body as it was sent, so verify before parsing.
      const headers = /** @type {Record<string, string>} */ (request.headers);
      const callback = /** @type {Callback} */ (webhook.verify(await text(request), headers));
      response.writeHead(204, { connection: "close" }).end();
      if (callback.job_id === jobId) resolve(callback);
    } catch (error) {
      console.error(`Refused a callback: ${error}`);
      response.writeHead(401).end();
    }
  });
});

await pubsub.topic("chart-jobs").publishMessage({
  json: {
    job_id: jobId,
    callback_url: `http://127.0.0.1:${port}/charts/done`,
    chart_type: "candlestick",
    data_source_params: { symbol: process.argv[2] ?? "SAMPLE" },
  },
});
await pubsub.close();

const callback = await outcome;
server.close();
if (callback.status === "failed") {
  console.error(`${callback.error_code}: ${callback.error_message}`);
  process.exitCode = 1;
} else {
  const chart = await fetch(callback.chart_url);
  if (!chart.ok) throw new Error(`The chart's URL answered ${chart.status}.`);
  await writeFile("chart.png", Buffer.from(await chart.arrayBuffer()));
  console.log(`chart.png: ${callback.alt_text}`);
}
