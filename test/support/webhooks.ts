import { Webhook } from "standardwebhooks";
import { heldQueue, startApp } from "./app.ts";
import { loopbackEndpoint } from "./loopback.ts";

export const path = "/v1/organization/webhooks";
export const queue = heldQueue();
export const app = startApp({ WEBHOOK_QUEUE: queue });

export const deliver = () => app.consume(queue.take(), "usher-webhooks");

export async function listening(fields, host = app) {
  const team = await host.createTeam();
  const receiver = loopbackEndpoint();
  const endpoint = (await team.owner.post(path, { url: receiver.url, ...fields })).body;

  const log = async () => (await team.owner.get(`${path}/${endpoint.id}/deliveries`)).body.items;
  const verified = async (secret = endpoint.secret) =>
    (await receiver.received()).map(({ body, headers }) =>
      new Webhook(secret).verify(body, headers),
    );

  return { team, receiver, endpoint, log, verified };
}
