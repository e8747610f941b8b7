import { describe, expect, test } from "vitest";
import { freshEmail } from "../../../support/app.ts";
import { dashboard } from "../../../support/dashboard.ts";
import { unescaped } from "../../../support/pages.ts";

describe("invitations", () => {
  test("paging shows each one once, and search is literal", async () => {
    const { base, owner } = await dashboard();
    const addresses = Array.from({ length: 60 }, () => freshEmail("paged"));
    const seen = [];

    await owner.submit(`${base}/invite`, "send", { addresses: addresses.join("\n") });

    for (let path = `${base}/invitations`; path; ) {
      const { text } = await owner.open(path);

      seen.push(...[...text.matchAll(/<bdi>(paged.*?)<\/bdi>/g)].map(([, email]) => email));
      path = unescaped(/href="([^"]+)">Older/.exec(text)?.[1] ?? "");
    }

    expect(seen.toSorted()).toEqual(addresses.toSorted());
    expect((await owner.open(`${base}/invitations?search=%25`)).text).toContain(
      "No invitation matches",
    );
    expect((await owner.open(`${base}/invitations`)).text).toContain("60 sent and 0 accepted");
  });

  test("the ticked ones are resent or revoked, and the others are left", async () => {
    const { team, base, owner } = await dashboard();
    const [first, second, spared] = [await team.invite(), await team.invite(), await team.invite()];
    const path = `${base}/invitations`;
    const ids = [first.id, second.id];

    await owner.submit(path, "resend-selected", { ids });
    expect((await owner.open(path)).text).toContain("The invitations were sent again");
    expect(await team.events("invitation.resent")).toHaveLength(2);

    await owner.submit(path, "revoke-selected", { ids });
    expect(await team.invitations()).toMatchObject([{ id: spared.id }]);
    expect((await owner.submit(path, "revoke-selected")).alert).toContain("Select at least one");
  });

  test("a refused selection stays ticked, with the reason in the row that caused it", async () => {
    const { team, base, owner } = await dashboard();
    const good = await team.invite("good@acme.example");
    const outside = await team.invite();

    await team.owner.patch("/v1/organization", { allowed_domains: ["acme.example"] });

    const page = await owner.submit(`${base}/invitations`, "resend-selected", {
      ids: [good.id, outside.id],
    });
    const rowsWith = (words) =>
      page.text
        .split("<tr>")
        .slice(2)
        .filter((row) => row.includes(words));

    expect(page.alert).toBe("Nothing was changed. This address is not in an allowed domain.");
    expect(rowsWith(' checked=""')).toHaveLength(2);
    expect(rowsWith("not in an allowed domain")).toEqual([expect.stringContaining(outside.email)]);
  });

  test("a link is shown only when asked for, and resending and cancelling end it", async () => {
    const { team, base, owner } = await dashboard();
    const { id, email, token, invitation_url } = await team.invite();
    const path = `${base}/invitations`;

    expect((await owner.open(path)).text).not.toContain(token);
    expect((await owner.submit(path, "reveal", { id })).revealed).toBe(invitation_url);

    await owner.submit(path, "resend", { id });
    expect((await owner.open(invitation_url)).heading).toBe("A newer invitation was sent");

    await owner.submit(path, "cancel", { id });
    expect((await owner.open(path)).text).not.toContain(email);
    expect((await owner.open(`${path}?status=revoked`)).text).toContain(email);
    expect((await owner.submit(`${path}?status=revoked`, "export")).text).toContain(
      `${email},member,revoked`,
    );
  });
});
