import { env } from "cloudflare:workers";
import { beforeAll, expect, test } from "vitest";
import {
  days,
  freshEmail,
  heldQueue,
  meteredDatabase,
  minutes,
  startApp,
  travel,
} from "../../support/app.ts";
import { history } from "../../support/history.ts";
import { countOf, query, tablesHolding } from "../../support/storage.ts";

// D1 runs one query at a time, so no trip may hold it for long, however large the organization.

const mostRows = 20_000;
const size = { invitations: 25_000, members: 11_000 };

const database = meteredDatabase();
const queue = heldQueue();
const queues = { MAIL_QUEUE: queue, WEBHOOK_QUEUE: queue };
const app = startApp({ DB: database.binding, ...queues });
const v1 = "/v1/organization";
const everyStatus = "status=pending&status=accepted&status=declined&status=revoked&status=expired";

let team = null;

beforeAll(async () => {
  team = await app.createTeam();

  const past = history({ organizationId: team.id, ownerId: team.owner.id, ...size });

  await env.DB.batch(past.map((sql) => env.DB.prepare(sql)));
  await query("update users set name = 'Ёлка Жёлудь' where id like 'usr_0%' and rowid % 4 = 0");
});

async function briefly(action) {
  const { reply, mostRowsInATrip } = await database.measure(action);

  expect(reply?.status ?? 200, reply?.text).toBeLessThan(300);
  expect(mostRowsInATrip).toBeLessThan(mostRows);

  return reply?.body;
}

test.each([
  `${v1}/invitations?${everyStatus}&email.contains=nobody`,
  `${v1}/invitations?${everyStatus}&role=owner`,
  `${v1}/invitations?${everyStatus}&delivery.status=bounced`,
  `${v1}/members?search=nobody`,
  `${v1}/members?search=ёжик`,
  `${v1}/members?role=viewer`,
  `${v1}/events?type=member.removed`,
  `${v1}/events?person=nobody`,
  "/v1/staff/mail?status=failed",
])("%s finds nothing, a stretch at a time", async (path) => {
  const { items, pagination } = await briefly(() => team.backend.get(path));

  expect([items, pagination.has_more]).toEqual([[], false]);
});

test("matches that are far apart make the same pages, in both directions", async () => {
  const page = (token = "") =>
    briefly(() =>
      team.backend.get(
        `${v1}/invitations?${everyStatus}&email.contains=000@&page_size=10&page_token=${token}`,
      ),
    );

  const numbersIn = ({ items }) => items.map(({ email }) => Number(/\d+/.exec(email)[0]) / 1000);
  const first = await page();
  const second = await page(first.pagination.next_page_token);
  const last = await page(second.pagination.next_page_token);

  expect([first, second, last].flatMap(numbersIn)).toEqual(
    Array.from({ length: 25 }, (_, index) => 25 - index),
  );
  expect(last.pagination.has_more).toBe(false);
  expect(await page(last.pagination.prev_page_token)).toEqual(second);
});

test("the largest page, and the metrics of everything", async () => {
  const metrics = await briefly(() => team.backend.get(`${v1}/invitations/metrics`));

  await briefly(() =>
    team.backend.get(`${v1}/invitations?${everyStatus}&email.contains=1@&page_size=1000`),
  );

  expect([metrics.total, metrics.counts.accepted]).toEqual([
    size.invitations,
    size.invitations / 5,
  ]);
});

test("an erasure reaches the far end of the history", async () => {
  const email = freshEmail("erased");

  await team.invite(email);
  await briefly(() => app.backend.post("/v1/staff/erasures", { email }));

  expect(await tablesHolding(email)).toEqual([]);
});

test("the sweep finishes an erasure that was cut short, and spares what came after it", async () => {
  const email = freshEmail("erased");
  let trips = 0;

  const failing = startApp({
    ...queues,
    DB: {
      ...database.binding,
      batch: (statements) =>
        ++trips > 2 ? Promise.reject(new Error("D1_ERROR: lost")) : env.DB.batch(statements),
    },
  });

  await team.invite(email);

  expect((await failing.backend.post("/v1/staff/erasures", { email })).status).toBe(503);

  await team.invite(email);
  travel(minutes(1));
  await briefly(app.sweep);

  expect([
    await countOf("erasures"),
    await countOf("events where email_key = ?", email),
    await countOf("outbox where email_key = ?", email),
  ]).toEqual([0, 1, 1]);
});

test("the sweep, with a key to rotate and then with everything due", async () => {
  const rotated = startApp({
    DB: database.binding,
    ...queues,
    SECRET_KEYS: `${"n".repeat(32)},${env.SECRET_KEYS}`,
  });

  await briefly(rotated.sweep);
  await team.backend.patch(v1, { reminder_interval_days: 1 });
  await briefly(app.sweep);

  travel(days(400));
  await briefly(app.sweep);
  await team.backend.delete(v1);
  await briefly(app.sweep);
  await briefly(app.sweep);

  expect(await countOf("organizations where id = ?", team.id)).toBe(0);
});
