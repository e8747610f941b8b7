import { firstRow } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import { view } from "../batch/perform.ts";
import { noSuch } from "../values/errors.ts";
import type { Member } from "./shape.ts";
import { memberIdFor, memberShape, membershipOf } from "./shape.ts";
/** The check that an app makes on each request. */
export async function getMember(context: CallerContext, reference: string): Promise<Member> {
  const membership = membershipOf(context.caller.organizationId, memberIdFor(context, reference));
  const { member } = await view(context, "members:read", {
    member: firstRow(memberShape, membership),
  });

  if (!member) throw noSuch("member")();

  return member;
}
