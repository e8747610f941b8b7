import { describe, expect, test } from "vitest";
import { freshEmail, travel } from "../../../support/app.ts";
import { dashboard } from "../../../support/dashboard.ts";

describe("the audit log", () => {
  test("a day is the reader's own, also when the clocks change in it", async () => {
    const year = new Date().getUTCFullYear() + 1;
    const lastSunday = 31 - new Date(`${year}-03-31`).getUTCDay();
    const date = `${year}-03-${lastSunday}`;
    const midnight = Date.parse(`${date}T00:00:00+01:00`);
    const nextMidnight = Date.parse(`${date}T24:00:00+02:00`);

    travel(midnight - 1 - Date.now());

    const { team, base, owner } = await dashboard();
    const emails = [];

    for (const time of [midnight - 1, midnight, nextMidnight - 1, nextMidnight]) {
      travel(time - Date.now());
      emails.push((await team.invite(freshEmail(), { send_email: false })).email);
    }

    const shownIn = ({ text }) => emails.map((email) => text.includes(email));
    const path = `${base}/audit?from=${date}&to=${date}&zone=`;

    expect(shownIn(await owner.open(`${path}Europe/Berlin`))).toEqual([false, true, true, false]);
    expect(shownIn(await owner.open(path))).toEqual([false, false, true, true]);
    expect(shownIn(await owner.submit(`${path}Europe/Berlin`, "export"))).toEqual([
      false,
      true,
      true,
      false,
    ]);
  });

  test("what the app does is shown under the product's name, with no stand-in address", async () => {
    const { team, base, owner } = await dashboard();

    await team.backend.post("/v1/organization/invitations", {
      email: freshEmail(),
      role: "member",
    });

    const { text } = await owner.open(`${base}/audit`);

    expect(text).toMatch(/Invitation created.*class="clip">Usher</s);
    expect(text + (await owner.submit(`${base}/audit`, "export")).text).not.toContain(".invalid");
    expect((await owner.open(`${base}/invitations`)).text).toContain("by Usher");
  });

  test("a person narrows it, and a bad filter is refused", async () => {
    const { team, base, owner } = await dashboard();
    const [wanted, other] = [await team.invite(), await team.invite()];
    const { text } = await owner.open(`${base}/audit?person=${wanted.email}`);

    expect(text).toContain(`${wanted.email} · Member`);
    expect(text).not.toContain(other.email);
    expect((await owner.open(`${base}/audit?person=nobody`)).text).toContain("No event matches");

    for (const query of ["from=2027-02-30", "to=soon", "zone=Mars/Olympus", "type=lunch"])
      expect([query, (await owner.open(`${base}/audit?${query}`)).status]).toEqual([query, 400]);
  });
});
