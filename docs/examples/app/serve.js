import { serve } from "@hono/node-server";
import { createClient } from "usher/client";
import app from "./app.js";

const { USHER_URL = "http://localhost:8787", USHER_APP_KEY, APP_PORT = 3000 } = process.env;
const url = `http://localhost:${APP_PORT}`;

// A deployed app adds its endpoint once, and keeps the secret with its others.
const usher = createClient({ baseUrl: USHER_URL, token: USHER_APP_KEY });
const endpoint = { url: `${url}/hooks/usher` };

for await (const { id, url } of usher.each("listStaffWebhooks")) {
  if (url === endpoint.url) await usher.deleteStaffWebhook({ path: { id } });
}

const { secret } = await usher.createStaffWebhook({ body: endpoint });
const env = { USHER_URL, USHER_APP_KEY, USHER_WEBHOOK_SECRET: secret };

serve(
  { fetch: (request) => app.fetch(request, env), hostname: "localhost", port: Number(APP_PORT) },
  () => console.log(`The app is at ${url}`),
);
