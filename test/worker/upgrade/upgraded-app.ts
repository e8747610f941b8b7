import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { vi } from "vitest";
import { heldQueue, startApp, travel } from "../../support/app.ts";
import { cloudflare } from "../../support/providers/cloudflare.ts";
import { standIn } from "../../support/providers/stand-in.ts";
import { applyLaterMigrations, database, returnToRelease, run } from "./migrate.ts";
import rows from "./release/database.sql?raw";
import known from "./release/known.json";

// The release (ca185b2) was driven through its API, queues and cron over eight simulated days, until
// every table had rows. `database.sql` is a dump of those. `known.json` holds what its callers were
// told, and `reads.json` its replies just after the dump.
//
// Nothing in `release/` is ever regenerated or edited: it stands for databases and programs that
// exist. When a test here fails, mend the code or the migration.

const [issuer] = known.settings.JWT_ISSUERS;
const issuerKeys = await generateKeyPair("ES256");

/** Today's Worker on the release's database, migrated, at the moment when the release left off. */
export async function upgradedApp() {
  await returnToRelease();
  await run(rows.split(";\n").filter((statement) => statement.trim()));
  await applyLaterMigrations();

  travel(Date.parse(known.now) - Date.now());

  const provider = standIn(cloudflare);
  const queues = { MAIL_QUEUE: heldQueue(), CODE_QUEUE: heldQueue(), WEBHOOK_QUEUE: heldQueue() };

  const app = startApp({
    ...known.settings,
    ...queues,
    DB: database,
    MAIL_PROVIDER: "cloudflare",
    MAIL_FROM: "hello@usher.example",
    EMAIL: provider.binding,
  });

  return {
    ...app,
    provider,
    posts: await serveIssuerAndEndpoints(),
    as: (name) => app.bearer(known.credentials[name]),
    withJwt: async (claims) => app.bearer(await signedToken(claims)),

    async consumeQueued() {
      for (const queue of Object.values(queues)) await app.consume(queue.take());
    },
  };
}

function signedToken({ subject = crypto.randomUUID(), email, name }) {
  return new SignJWT({ email, email_verified: true, name })
    .setProtectedHeader({ alg: "ES256" })
    .setIssuer(issuer.issuer)
    .setAudience(issuer.audience)
    .setSubject(subject)
    .setExpirationTime("1h")
    .sign(issuerKeys.privateKey);
}

/** Gives the list of what is posted to the release's webhook endpoints. No call leaves the isolate. */
async function serveIssuerAndEndpoints() {
  const keys = [await exportJWK(issuerKeys.publicKey)];
  const posts = [];

  vi.spyOn(globalThis, "fetch").mockImplementation(async (input, init) => {
    const request = new Request(input, init);
    if (request.url === issuer.jwks_url) return Response.json({ keys });

    // A queue consumer that an earlier test file started may still be at work.
    const isEndpoint = Object.values(known.webhooks).some(({ url }) => url === request.url);
    if (!isEndpoint) return new Response(null, { status: 404 });

    const headers = Object.fromEntries(request.headers);
    posts.push({ url: request.url, headers, body: await request.text() });

    return new Response(null, { status: 204 });
  });

  return posts;
}
