// Compiled against the installed package, and never run.
import { createClient, type Invitation, UsherApiError } from "usher/client";

const usher = createClient({ baseUrl: "https://usher.example.com" });
const email = "ana@example.com";

(await usher.createInvitation({ body: { email, role: "admin" } })).token satisfies string;
(await usher.exportInvitations()) satisfies string;

for await (const invitation of usher.each("listInvitations", { query: { status: ["expired"] } })) {
  invitation satisfies Invitation;

  // @ts-expect-error Lists carry no tokens.
  invitation.token;
}

// @ts-expect-error There is no such role.
await usher.createInvitation({ body: { email, role: "king" } });

// @ts-expect-error The id is required.
await usher.revokeInvitation();

// @ts-expect-error It is not a list.
usher.each("getMe");

// @ts-expect-error There is no such code.
export const isTypo = (error: unknown) => error instanceof UsherApiError && error.code === "nope";
