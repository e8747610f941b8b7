import { beforeEach, describe, expect, test } from "vitest";
import { freshEmail, startApp } from "../../../support/app.ts";
import { acceptAs, changeAddress, connectDirectory } from "../../../support/scim.ts";

const app = startApp();
const asAdmin = { roles: [{ value: "admin" }] };

let directory = null;

beforeEach(async () => {
  directory = await connectDirectory(app);
});

const set = ({ path }, value) => directory.patch(path, { op: "replace", value });
const workAddress = (value) => ({ emails: [{ type: "work", value }] });

async function roleOf({ id }) {
  return (await directory.team.members()).find(({ user_id }) => user_id === id)?.role;
}

async function joinStatus(person) {
  return (await person.post(`/v1/organizations/${directory.team.id}/join`)).status;
}

/** An account of the app's on the verified domain, and the directory's user for it. */
async function employee(more) {
  const person = await app.appUser(directory.colleague());

  return { person, user: await directory.addUser(person.email, more) };
}

describe("a new hire at a leaver's address", () => {
  test("is not tied to a namesake whom the directory renamed before the app did", async () => {
    const john = await employee({ externalId: "1" });
    const userName = directory.colleague();

    await set(john.user, { userName });
    await directory.addUser(john.person.email, { externalId: "2" });
    await changeAddress(app, john.person, userName);

    const hire = await app.appUser(john.person.email);

    await acceptAs(hire);
    await directory.setActive(john.user, false);

    expect([await roleOf(john.person), await roleOf(hire)]).toEqual([undefined, "member"]);
  });

  test("is invited, and the leaver's account stays out", async () => {
    const leaver = await employee({ externalId: "1" });

    await directory.send("DELETE", leaver.user.path);

    const user = await directory.addUser(leaver.person.email, { externalId: "2", ...asAdmin });
    const hire = await app.appUser(leaver.person.email);

    await acceptAs(hire);
    expect([await roleOf(leaver.person), await roleOf(hire)]).toEqual([undefined, "admin"]);

    await directory.setActive(user, false);
    expect(await roleOf(hire)).toBeUndefined();
  });

  test.each(["1", undefined])(
    "is taken for the leaver, and added at once, when the externalId is %s",
    async (externalId) => {
      const { person, user } = await employee({ externalId: "1" });

      await directory.send("DELETE", user.path);
      await directory.addUser(person.email, { externalId });

      expect(await roleOf(person)).toBe("member");
    },
  );
});

describe("an address that changes while the user is inactive", () => {
  test("is the one that activation admits, and that deactivation removes", async () => {
    const namesake = await app.appUser(directory.colleague());
    const hire = await app.appUser(directory.colleague());
    const user = await directory.addUser(namesake.email, { active: false, ...asAdmin });

    await set(user, { userName: hire.email });
    expect(await joinStatus(hire)).toBe(202);

    await directory.setActive(user, true);
    expect([await roleOf(namesake), await roleOf(hire)]).toEqual([undefined, "admin"]);

    await directory.setActive(user, false);
    expect(await roleOf(hire)).toBeUndefined();
  });

  test("is the one that filters find, and opens no link to the old one", async () => {
    const invitee = await app.appUser();
    const user = await directory.addUser(invitee.email);
    const userName = `0a1b${invitee.email}`;
    const found = async (address) =>
      (await directory.find("/Users", `emails eq "${address}"`)).totalResults;

    await directory.setActive(user, false);
    await set(user, { userName });

    const { token } = (
      await directory.team.owner.post("/v1/organization/invite-links", { role: "member" })
    ).body;

    expect((await invitee.post("/v1/invite-links/join", { token })).body.code).toBe(
      "removed_member",
    );
    expect([await found(invitee.email), await found(userName)]).toEqual([0, 1]);
  });

  test("removes someone who signed up again after an erasure", async () => {
    const { person, user } = await employee();

    await app.backend.delete(`/v1/users/${person.id}`);

    const again = await directory.team.addMember("member", await app.appUser(person.email));

    await directory.send("PUT", user.path, { userName: person.email, active: false });

    expect(await roleOf(again)).toBeUndefined();
  });
});

describe("an active user who is given another member's address", () => {
  test("is not crossed with them in a swap", async () => {
    const [ana, bea] = [await employee(asAdmin), await employee()];

    await set(ana.user, workAddress(bea.person.email));
    await set(bea.user, workAddress(ana.person.email));
    await changeAddress(app, ana.person, bea.person.email);
    await changeAddress(app, bea.person, ana.person.email);
    await directory.setActive(ana.user, false);

    expect([await roleOf(ana.person), await roleOf(bea.person)]).toEqual([undefined, "member"]);
  });

  test("gives their manager no role, and is the one to be removed", async () => {
    const { person, user } = await employee(asAdmin);
    const { person: manager } = await employee();

    await set(user, workAddress(manager.email));
    await directory.setActive(user, false);

    expect([await roleOf(person), await roleOf(manager)]).toEqual([undefined, "member"]);
  });

  test("follows it if no other user names that member, who may be the same person", async () => {
    const { user } = await employee();
    const second = await directory.team.addMember();

    await set(user, { userName: second.email });
    await directory.setActive(user, false);

    expect(await directory.team.members()).toHaveLength(1);
  });

  test("follows it to a second account that had taken the old one", async () => {
    const { person, user } = await employee();
    const second = await directory.team.addMember("member", await app.appUser(person.email));

    await set(user, { userName: await changeAddress(app, second, directory.colleague()) });
    await directory.setActive(user, false);

    expect(await directory.team.members()).toHaveLength(1);
  });
});

test("a rename that the app knew of undoes nothing that an admin did", async () => {
  const { person, user } = await employee({ roles: [{ value: "viewer" }] });

  await directory.team.owner.patch(`/v1/organization/members/${person.id}`, { role: "admin" });
  await set(user, { userName: await changeAddress(app, person, directory.colleague()) });

  expect(await roleOf(person)).toBe("admin");
});

test("someone who was removed by hand, moved and was let back in is still found", async () => {
  const { person, user } = await employee();

  await directory.team.owner.delete(`/v1/organization/members/${person.id}`);
  await changeAddress(app, person);
  await directory.team.backend.post("/v1/organization/members", {
    user_id: person.id,
    role: "member",
  });
  expect(await roleOf(person)).toBe("member");

  await directory.setActive(user, false);
  expect(await roleOf(person)).toBeUndefined();
});

describe("whoever takes an active user's address", () => {
  test("is spared if they were a member before", async () => {
    const { person, user } = await employee();
    const colleague = await directory.team.addMember("member", await app.appUser());

    await changeAddress(app, colleague, person.email);
    await directory.setActive(user, false);

    expect([await roleOf(person), await roleOf(colleague)]).toEqual([undefined, "member"]);
  });

  test("finds the open door closed after the deactivation", async () => {
    const { person, user } = await employee();
    const second = await app.appUser(person.email);

    await directory.setActive(user, false);

    expect(await joinStatus(second)).toBe(202);
  });
});

describe("no invitation outlives its user", () => {
  test("when a returning invitee changes address before answering", async () => {
    const person = await app.appUser();
    const user = await directory.addUser(person.email);

    await acceptAs(person);
    await directory.setActive(user, false);
    await directory.setActive(user, true);
    await changeAddress(app, person);
    expect(await directory.invited()).toEqual([person.email]);

    await directory.setActive(user, false);
    expect(await directory.invited()).toEqual([]);
  });

  test("when an admin has invited a second account at their address", async () => {
    const { person, user } = await employee();

    await directory.team.owner.delete(`/v1/organization/members/${person.id}`);
    await directory.team.invite((await app.appUser(person.email)).email);
    await directory.setActive(user, false);

    expect(await directory.invited()).toEqual([]);
  });

  test("when they are erased by their userName, which is another address", async () => {
    const person = await app.appUser();

    await directory.addUser(person.email, workAddress(freshEmail()));
    expect(await directory.invited()).toHaveLength(1);

    await app.backend.delete(`/v1/users/${person.id}`);
    expect(await directory.invited()).toEqual([]);
  });
});
