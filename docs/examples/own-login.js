// An app with a login of its own, using Usher for its teams. docs/own-login.md says how to run it.
import { once } from "node:events";
import { createServer } from "node:http";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { createClient, UsherApiError } from "usher/client";

const { USHER_URL = "http://localhost:8787", APP_PORT = "8788" } = process.env;

// The login: it publishes a public key and signs a short-lived token for whoever is signed in.
// With Clerk, Auth0, Supabase or Firebase, the provider does this part.
const { publicKey, privateKey } = await generateKeyPair("ES256");
const kid = crypto.randomUUID();
const keySet = JSON.stringify({ keys: [{ ...(await exportJWK(publicKey)), kid }] });

const login = createServer((_request, response) => response.end(keySet));
await once(login.listen(Number(APP_PORT), "127.0.0.1"), "listening");

function tokenFor({ id, email }) {
  return new SignJWT({ email, email_verified: true })
    .setProtectedHeader({ alg: "ES256", kid })
    .setIssuer("my-app")
    .setAudience("usher")
    .setSubject(id)
    .setExpirationTime("5m")
    .sign(privateKey);
}

// The app: every call to Usher is made as the user who is signed in.
const usherAs = (user) => createClient({ baseUrl: USHER_URL, token: () => tokenFor(user) });

const owner = usherAs({ id: "1", email: "owner@example.com" });
const invitee = usherAs({ id: "2", email: "invitee@example.com" });
const stranger = usherAs({ id: "3", email: "stranger@example.com" });

const { id: organizationId } = await owner.createOrganization({ body: { name: "Acme" } });

const { token } = await owner.createInvitation(
  { body: { email: "invitee@example.com", role: "admin" } },
  { organizationId },
);

// The app's invitation page has the token from the mailed link, and shows this before any sign-in.
const offer = await createClient({ baseUrl: USHER_URL }).lookUpInvitation({ body: { token } });
console.log(`Invited to ${offer.organization.name} as ${offer.role}`);

try {
  await stranger.acceptInvitationByToken({ body: { token } });
} catch (error) {
  if (!(error instanceof UsherApiError)) throw error;

  console.log(`A stranger with the link: ${error.code}`);
}

await invitee.acceptInvitationByToken({ body: { token } });

for await (const member of owner.each("listMembers", {}, { organizationId })) {
  console.log(`${member.email} is ${member.role}`);
}

login.close();
