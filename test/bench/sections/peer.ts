import { peerOn, peerWorker } from "../peer/side.ts";
import { withWorkerd } from "../platform.ts";
import {
  factor,
  figure,
  freshEmail,
  interleave,
  median,
  milliseconds,
  table,
  verdict,
} from "../report.ts";
import { usherOn, usherWorker } from "../usher.ts";

const jobs = { create: "Create", accept: "Accept", list: "List 100" };
const clients = 16;
const addedMs = 20;

export async function measure(bundles) {
  const workers = [
    usherWorker("usher", bundles.usher),
    peerWorker("peer", bundles.peer, { tuned: false }),
    peerWorker("tuned", bundles.peer, { tuned: true }),
  ];

  return withWorkerd(workers, async ([usher, peer, tuned]) => {
    const sides = [await usherOn(usher), await peerOn(peer), await peerOn(tuned)];

    for (const side of sides) {
      side.listed = await side.createTeam();
      for (let count = 0; count < 100; count++) await side.listed.invite(freshEmail());
    }

    const warmUp = await timeJobs(sides, 0, 30);
    const near = await timeJobs(sides, 0, 100);
    const rates = await interleave(5, sides, createsPerSecond);
    const far = await timeJobs(sides, addedMs, 11);

    return { trips: tripsTable(warmUp), latency: latencyTable(near, far, rates.map(median)) };
  });
}

/** Each invitation is accepted at once, because the peer's create reads every pending one. */
async function timeJobs(sides, delayMs, rounds) {
  for (const side of sides) {
    side.team = await side.createTeam();
    side.people = [];
    for (let count = 0; count < rounds; count++) side.people.push(await side.signIn());
    await side.order("pace", { delayMs });
  }

  return interleave(rounds, sides, async (side) => {
    const person = side.people.pop();
    const create = await side.measure(() => side.team.invite(person.email));
    const accept = await side.measure(() => side.accept(person, create.reference));
    const list = await side.measure(() => side.listed.list(100));

    return { create, accept, list };
  });
}

/** A new organization each time, which stays under the peer's default cap of 100 pending. */
async function createsPerSecond(side) {
  const each = 6;
  const team = await side.createTeam();
  const startedAt = performance.now();

  await Promise.all(
    Array.from({ length: clients }, async () => {
      for (let count = 0; count < each; count++) await team.invite(freshEmail());
    }),
  );

  return (clients * each * 1000) / (performance.now() - startedAt);
}

const medians = (samples, job, field) =>
  samples.map((rounds) => median(rounds.map((round) => round[job][field])));

function tripsTable(samples) {
  const rows = Object.entries(jobs).map(([job, label]) => {
    const trips = medians(samples, job, "trips");
    const pair = (field) => medians(samples, job, field).slice(0, 2).map(Math.round).join(" / ");

    return [
      label,
      ...trips,
      verdict("1", trips[0] === 1),
      ...["statements", "rowsRead", "rowsWritten"].map(pair),
    ];
  });

  return table(
    [
      "D1 round trips",
      "Usher",
      "Peer",
      "Tuned peer",
      "Target",
      "Statements, Usher / peer",
      "Rows read",
      "Rows written",
    ],
    rows,
  );
}

function latencyTable(near, far, rates) {
  const row = (label, figures, [lead, tunedLead], target) => [
    label,
    ...figures.slice(0, 2),
    factor(lead),
    verdict(`${target}×`, lead >= target),
    figures[2],
    factor(tunedLead),
  ];

  const latencies = (samples, note, targets) =>
    Object.entries(jobs).map(([job, label]) => {
      const [own, ...others] = medians(samples, job, "ms");
      const leads = others.map((other) => other / own);

      return row(`${label}, ${note}`, [own, ...others].map(milliseconds), leads, targets[job]);
    });

  return table(
    ["Median", "Usher", "Peer", "Usher's lead", "Target", "Tuned peer", "Lead over it"],
    [
      ...latencies(far, `${addedMs} ms added to each trip`, { create: 4, accept: 4, list: 3 }),
      ...latencies(near, "none added", { create: 2, accept: 2, list: 2 }),
      row(
        `Creates a second, ${clients} clients`,
        rates.map((rate) => figure(rate)),
        rates.slice(1).map((rate) => rates[0] / rate),
        2,
      ),
    ],
  );
}
