import { EventEmitter, once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/**
 * A real server on loopback for the Worker to call. A test sets a path's reply with PUT, and reads
 * what the path has received with `?received`. While the reply is `{ hold: true }`, callers wait.
 */
export default async function start(project) {
  const replies = new Map();
  const received = new Map();
  const changes = new EventEmitter();

  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, "http://127.0.0.1");
    const body = await text(request);
    const seen = received.get(pathname) ?? [];

    if (request.method === "PUT") {
      replies.set(pathname, JSON.parse(body));
      changes.emit(pathname);
      return response.end();
    }

    if (searchParams.has("received")) return response.end(JSON.stringify(seen));

    received.set(pathname, [
      ...seen,
      { headers: request.headers, body, query: Object.fromEntries(searchParams) },
    ]);

    while (replies.get(pathname)?.hold) await once(changes, pathname);

    const { status = 200, headers, json = {} } = replies.get(pathname) ?? {};

    response.writeHead(status, headers).end(JSON.stringify(json));
  });

  // A busy workerd would send on a connection that has been closed meanwhile, as idle.
  server.keepAliveTimeout = 0;

  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  project.provide("loopbackUrl", `http://127.0.0.1:${server.address().port}`);

  return () => {
    server.closeAllConnections();
    server.close();
  };
}
