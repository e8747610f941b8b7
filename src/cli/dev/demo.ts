import { caller, signIn } from "./demo-api.ts";
import { addTeam } from "./demo-team.ts";

export const demoOwner = "demo@example.com";

export interface Demo {
  organizationId: string;
  key: string;
}

/** Uses the public API alone. It makes the organization and its team too, unless there is one. */
export async function createDemoKey(url: string, knownOrganization?: string): Promise<Demo> {
  const session = await signIn(url, demoOwner);
  const asOwner = caller(url, session);

  // Restored data can have a demo that STATE_DIR has no record of.
  const { items } = await asOwner<{ items: { id: string }[] }>(
    "GET",
    "/v1/organizations?search=Demo",
  );

  const existing = knownOrganization ?? items[0]?.id;
  const organizationId =
    existing ?? (await asOwner<{ id: string }>("POST", "/v1/organizations", { name: "Demo" })).id;

  const inDemo = caller(url, { ...session, "X-Organization-Id": organizationId });

  if (!existing) await addTeam(url, inDemo);

  const { key } = await inDemo<{ key: string }>("POST", "/v1/api-keys", { name: "Demo key" });

  return { organizationId, key };
}
