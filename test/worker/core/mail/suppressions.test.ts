import { describe, expect, test } from "vitest";
import { diagnostic } from "../../../support/providers/bytes.ts";
import { mailRig } from "../../../support/providers/rig.ts";

describe("suppression", () => {
  test("stops invitations from every organization and says why, until staff lift it", async () => {
    const rig = await mailRig();
    const staff = await rig.staff();
    const other = (await rig.locally((app) => app.createTeam("Other"))).owner.on(rig.app);
    const { email, mail } = await rig.mailed();
    const inviteAgain = () =>
      other.post("/v1/organization/invitations", { email: email.toUpperCase(), role: "member" });

    await rig.report("hardBounce", mail);

    expect((await inviteAgain()).body.delivery).toMatchObject({
      status: "failed",
      reason: expect.stringContaining("suppressed after a hard bounce"),
    });
    expect((await staff.get("/v1/staff/suppressions")).body.items).toContainEqual(
      expect.objectContaining({ email, cause: "bounced", reason: diagnostic }),
    );
    expect((await other.post("/v1/staff/suppressions/lift", { email })).status).toBe(403);

    await rig.drain();
    expect(rig.provider.inbox).toHaveLength(1);

    expect((await staff.post("/v1/staff/suppressions/lift", { email })).status).toBe(204);
    await rig.report("hardBounce", mail);

    expect((await inviteAgain()).body.delivery.status).toBe("queued");

    await rig.drain();
    expect(rig.provider.inbox).toHaveLength(2);
  });

  test("stops an invitation that is already queued, and never a sign-in code", async () => {
    const rig = await mailRig();
    const invitation = await rig.mailed();

    await rig.invite(invitation.email);
    await rig.report("complaint", invitation.mail);
    await rig.app.anonymous.post("/v1/auth/codes", { email: invitation.email });
    await rig.drain();

    expect(rig.provider.inbox.slice(1)).toMatchObject([{ subject: "Your Usher sign-in code" }]);
    expect((await rig.delivery(invitation)).reason).toContain("suppressed after a complaint");
  });
});
