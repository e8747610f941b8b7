import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/**
 * A real server on loopback for the Worker to call. A test sets a path's reply with PUT, and reads
 * what the path has received with `?received`.
 */
export default async function start(project) {
  const replies = new Map();
  const received = new Map();

  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, "http://127.0.0.1");
    const body = await text(request);
    const seen = received.get(pathname) ?? [];

    if (request.method === "PUT") {
      replies.set(pathname, JSON.parse(body));
      return response.end();
    }

    if (searchParams.has("received")) return response.end(JSON.stringify(seen));

    received.set(pathname, [...seen, { headers: request.headers, body }]);

    const reply = replies.get(pathname) ?? {};
    const answer = () =>
      response.writeHead(reply.status ?? 200, reply.headers).end(JSON.stringify(reply.json ?? {}));

    setTimeout(answer, reply.delayMs ?? 0).unref();
  });

  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  project.provide("loopbackUrl", `http://127.0.0.1:${server.address().port}`);

  return () => {
    server.closeAllConnections();
    server.close();
  };
}
