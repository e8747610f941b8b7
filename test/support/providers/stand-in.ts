import { travel } from "../app.ts";

export const timeoutMs = 10_000;

/**
 * Runs one of the services in this folder. `fault` is asked about each call, and may answer:
 * - `down` or `throttled`: refused, in the service's own way
 * - `lost`: never arrives, and the caller times out
 * - `unanswered`: the mail is taken, and the caller times out
 * - a Response, or the binding's Error, to give that.
 *
 * A service's `event` takes the name of a common event, or one in the service's own shape.
 */
export function standIn(service) {
  const self = {
    ...service,
    inbox: [],
    calls: [],
    fault: () => undefined,
    retryAfterSeconds: 1,
    mailsTo: (address) => self.inbox.filter(({ to }) => to === address),

    async receive(request) {
      const key = request instanceof Request ? request.headers.get("Idempotency-Key") : undefined;
      self.calls.push({ at: Date.now(), key, body: key && (await request.clone().text()) });

      const fault = await self.fault();

      if (fault instanceof Response || fault instanceof Error) return fault;
      if (fault === "down") return service.down();
      if (fault === "throttled") return service.throttled(self.retryAfterSeconds);

      const reply = fault === "lost" ? undefined : await take(request);
      if (!fault) return reply;

      travel(timeoutMs);
      throw new DOMException("The operation timed out.", "TimeoutError");
    },

    /** What the `send_email` binding would be. */
    binding: {
      async send(message) {
        const reply = await self.receive(message);
        if (reply instanceof Error) throw reply;

        return reply;
      },
    },
  };

  async function take(request) {
    const mail = await service.read(request, self.inbox);
    if (mail instanceof Response || mail instanceof Error) return mail;

    const id = crypto.randomUUID();
    self.inbox.push({ ...mail, id, at: Date.now() });

    return service.accepted(id);
  }

  return self;
}

/** Gives these faults to the next calls, and then none. */
export function inTurn(...faults) {
  return () => faults.shift();
}
