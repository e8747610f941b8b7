import { env } from "cloudflare:workers";
import { vi } from "vitest";
import { freshEmail, startApp, travel } from "../app.ts";
import { cloudflare } from "./cloudflare.ts";
import { mailgun } from "./mailgun.ts";
import { postmark } from "./postmark.ts";
import { clockedQueue } from "./queue.ts";
import { resend } from "./resend.ts";
import { sendgrid } from "./sendgrid.ts";
import { ses } from "./ses.ts";
import { certificate, certificateUrl, snsOrigin } from "./sns.ts";
import { standIn } from "./stand-in.ts";

const services = { resend, postmark, sendgrid, mailgun, ses, cloudflare };

export const allProviders = Object.keys(services);
export const httpProviders = allProviders.filter((name) => name !== "cloudflare");

/**
 * A team whose mail goes to stand-ins for the named providers, through queues that the test runs.
 * The clock stands still, and every pause and timeout moves it on. No call leaves the isolate.
 */
export async function mailRig(names = "resend", overrides = {}) {
  const local = startApp();
  const localTeam = await local.createTeam("Acme");

  // Tests in a file share the database, and a sweep would bring an earlier one's mail along.
  await env.DB.batch([
    env.DB.prepare("delete from outbox where kind <> 'code'"),
    env.DB.prepare("update outbox set sweep_at = null"),
    env.DB.prepare("update invitations set remind_at = null"),
  ]);

  const providers = names.split(",").map((name) => standIn(services[name]));
  const queues = {
    code: clockedQueue("usher-codes"),
    mail: clockedQueue("usher-mail"),
    events: clockedQueue("usher-mail-events"),
  };

  const bindings = Object.assign({}, ...providers.map(({ settings }) => settings), {
    CODE_QUEUE: queues.code,
    MAIL_QUEUE: queues.mail,
    MAIL_PROVIDER: names,
    MAIL_FROM: "Usher <hello@usher.example>",
    EMAIL: providers.find(({ name }) => name === "cloudflare")?.binding,
  });

  const fetched = interceptFetch(providers);

  travel(0);
  skipPauses();

  const nextMessageAt = () => Math.min(...Object.values(queues).map((queue) => queue.nextAt()));

  const rig = {
    app: startApp({ ...bindings, ...overrides }),
    providers,
    provider: providers[0],
    queues,
    fetched,
    consumers: 1,
    team: localTeam,

    get owner() {
      return localTeam.owner.on(rig.app);
    },

    /** As a new deployment would. */
    reconfigure(changes) {
      rig.app = startApp({ ...bindings, ...changes });
    },

    /** Through the local mailbox, whose wait is a real one. */
    async locally(action) {
      scheduler.wait.mockRestore();
      const result = await action(local);
      skipPauses();

      return result;
    },

    staff: () => rig.locally((app) => app.signIn(freshEmail("staff", "staff.example"))),

    async invite(email = freshEmail(), fields = {}) {
      const reply = await rig.owner.post("/v1/organization/invitations", {
        email,
        role: "member",
        ...fields,
      });
      if (reply.status >= 300) throw new Error(reply.text);

      return reply.body;
    },

    /** Invites, lets the mail go, and gives the invitation with the mail that the provider took. */
    async mailed(email, fields) {
      const invitation = await rig.invite(email, fields);
      await rig.consumeDue();

      return { ...invitation, mail: rig.provider.inbox.at(-1) };
    },

    inviteMany: async (count) => {
      const invitations = Array.from({ length: count }, () => ({ email: freshEmail() }));
      const reply = await rig.owner.post("/v1/organization/invitations/bulk", { invitations });
      if (reply.status >= 300) throw new Error(reply.text);

      return invitations.map(({ email }) => email);
    },

    delivery: async ({ id }) => (await localTeam.invitation(id)).delivery,

    async consumeDue() {
      for (const queue of Object.values(queues))
        await queue.consumeDue(rig.app.bindings, rig.consumers);
    },

    /** Moves the clock from one message to the next, until the time comes or the queues are empty. */
    async drain(until = Number.MAX_SAFE_INTEGER) {
      while (nextMessageAt() <= until) {
        travel(Math.max(nextMessageAt() - Date.now(), 0));
        await rig.consumeDue();
      }
    },

    /** Lets this much time pass, with the queue at work and a sweep after each step. */
    async pass(duration, step = duration) {
      const end = Date.now() + duration;

      while (Date.now() < end) {
        const next = Math.min(Date.now() + step, end);

        await rig.drain(next);
        travel(Math.max(next - Date.now(), 0));
        await rig.app.sweep();
        await rig.consumeDue();
      }
    },

    postEvent: ({ headers, body }, name = rig.provider.name) =>
      rig.app.anonymous.post(`/v1/mail/events/${name}`, body, {
        "Content-Type": "application/json",
        ...headers,
      }),

    /** Has the first provider tell of a mail, in its own way. */
    async report(kind, mail) {
      const event = await rig.provider.event(kind, mail);

      if (rig.provider.name === "cloudflare") {
        queues.events.add(event);
        return queues.events.consumeDue(rig.app.bindings);
      }

      const reply = await rig.postEvent(event);
      if (reply.status !== 200) throw new Error(reply.text);
    },
  };

  return rig;
}

function skipPauses() {
  vi.spyOn(scheduler, "wait").mockImplementation(async (pause) => travel(pause));
}

/** Gives the list of addresses asked for. One that no stand-in serves is a 404. */
function interceptFetch(providers) {
  const fetched = [];

  vi.spyOn(globalThis, "fetch").mockImplementation(async (url, init) => {
    const provider = providers.find(({ endpoint }) => endpoint === url);
    fetched.push(url);

    if (provider && init.method === "POST") return provider.receive(new Request(url, init));
    if (url === certificateUrl) return new Response(certificate);
    if (url.startsWith(`${snsOrigin}/?Action=ConfirmSubscription`))
      return new Response("<Confirmed/>");

    return new Response("Not found", { status: 404 });
  });

  return fetched;
}
