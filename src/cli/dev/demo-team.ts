import { setTimeout as sleep } from "node:timers/promises";
import { formatTime, second } from "../../core/values/time.ts";
import { type Call, caller, onceMailed, signIn } from "./demo-api.ts";

const invitations = "/v1/organization/invitations";

const answering = [
  { name: "Maya Okafor", email: "maya@example.com", role: "admin", answer: "accept" },
  { name: "Jonas Weber", email: "jonas@example.com", role: "member", answer: "accept" },
  { name: "Priya Nair", email: "priya@example.com", role: "member", answer: "accept" },
  { name: "Tom Silva", email: "tom@example.com", role: "viewer", answer: "accept" },
  { name: "Lena Fischer", email: "lena@example.com", role: "member", answer: "decline" },
];

const pending = [
  { email: "noah@example.com", role: "viewer" },
  { email: "sofia@example.com", role: "admin" },
  { email: "kenji@example.com", role: "member", message: "Welcome to the design team!" },
];

/** Members, and an invitation in each state. */
export async function addTeam(url: string, asOwner: Call): Promise<void> {
  const invite = (fields: object) =>
    asOwner<{ id: string; token: string }>("POST", invitations, {
      role: "member",
      send_email: false,
      ...fields,
    });

  await asOwner("PATCH", "/v1/me", { name: "Dana Demo" });

  // No invitation can be made in the past, so this one lapses while the rest is made.
  const lapsesAt = Date.now() + 2 * second;

  await invite({ email: "omar@example.com", expires_at: formatTime(lapsesAt) });

  const mistyped = await invite({ email: "sofa@example.com" });

  await asOwner("DELETE", `${invitations}/${mistyped.id}`);

  await Promise.all(
    answering.map(async ({ name, email, role, answer }) => {
      const { token } = await invite({ email, role });
      const asInvitee = caller(url, await signIn(url, email));

      await asInvitee("PATCH", "/v1/me", { name });
      await asInvitee("POST", `/v1/invitations/${answer}`, { token });
    }),
  );

  for (const fields of pending) await invite({ ...fields, send_email: true });

  // Mail that is still queued when this Worker stops would go out through the user's provider.
  await onceMailed(async () => {
    const queued = await asOwner<{ items: unknown[] }>(
      "GET",
      `${invitations}?delivery.status=queued`,
    );

    return queued.items.length === 0;
  });

  await sleep(Math.max(lapsesAt - Date.now(), 0));
}
