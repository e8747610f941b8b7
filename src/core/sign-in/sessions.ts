import { eq, type SQL } from "drizzle-orm";
import { sessions } from "../../db/schema/index.ts";
import type { CallerContext } from "../batch/context.ts";
import { perform } from "../batch/perform.ts";
import { UsherError } from "../values/errors.ts";

export async function signOut(context: CallerContext): Promise<void> {
  await perform(context, "anyone", [context.db.delete(sessions).where(currentSession(context))]);
}

/** Makes the organization that this request names the session's own, for requests that name none. */
export async function chooseOrganization(context: CallerContext): Promise<void> {
  const { db, caller } = context;

  await perform(context, "organization:read", [
    db
      .update(sessions)
      .set({ organizationId: caller.organizationId })
      .where(currentSession(context)),
  ]);
}

function currentSession({ caller }: CallerContext): SQL {
  if (caller.credential.kind !== "session") {
    throw new UsherError("forbidden", "This credential is not a session.");
  }

  return eq(sessions.tokenHash, caller.credential.hash);
}
