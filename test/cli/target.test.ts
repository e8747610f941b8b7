import assert from "node:assert/strict";
import { test } from "node:test";
import { describeTarget, findTarget } from "../../src/cli/target.ts";
import { saveFiles } from "./importing.ts";

const key = (letter) => `usk_${letter.repeat(40)}`;

/** Nothing is called: this only works out what would be. */
function targetIn(t, { url, env = {}, files = { ".usher/app-keys": key("s") } }) {
  const [folder, environment] = [process.cwd(), process.env];

  process.chdir(saveFiles(t, files));
  process.env = env;

  try {
    return findTarget(url);
  } finally {
    process.env = environment;
    process.chdir(folder);
  }
}

test("takes --url, then USHER_URL, then PUBLIC_URL, then the local Usher", (t) => {
  const env = { APP_KEYS: key("a"), PORT: "9000" };
  const withPublic = { ...env, PUBLIC_URL: "https://public.example" };
  const withBoth = { ...withPublic, USHER_URL: "https://usher.example/" };

  assert.equal(
    targetIn(t, { url: "https://given.example", env: withBoth }).url,
    "https://given.example",
  );
  assert.equal(targetIn(t, { env: withBoth }).url, "https://usher.example");
  assert.equal(targetIn(t, { env: withPublic }).url, "https://public.example");
  assert.equal(targetIn(t, { env }).url, "http://localhost:9000");
  assert.equal(targetIn(t, {}).url, "http://localhost:8787");
});

test("takes the first of APP_KEYS, or else the local Usher's own key, and shows neither", (t) => {
  const listed = targetIn(t, { env: { APP_KEYS: `${key("a")}, ${key("b")}` } });
  const kept = targetIn(t, { env: { STATE_DIR: "data" }, files: { "data/app-keys": key("d") } });

  assert.equal(listed.appKey, key("a"));
  assert.equal(kept.appKey, key("d"));
  assert.equal(targetIn(t, { files: { ".dev.vars": `APP_KEYS=${key("v")}` } }).appKey, key("v"));
  assert.doesNotMatch(describeTarget(listed) + describeTarget(kept), /usk_/);
  assert.throws(() => targetIn(t, { files: {} }), /There is no app key in .*app-keys/);
});

test("gives a local key to no other Usher", (t) => {
  const files = { ".usher/app-keys": key("s"), ".dev.vars": `APP_KEYS=${key("v")}` };

  assert.throws(() => targetIn(t, { url: "https://usher.example", files }), /Set APP_KEYS/);
});

test("refuses plain http beyond loopback, and anything that is no origin", (t) => {
  const env = { APP_KEYS: key("a") };

  for (const url of [
    "http://usher.example",
    "http://localhost.example",
    "https://a.example/v1",
    "usher",
    "",
  ])
    assert.throws(() => targetIn(t, { url, env }), /--url must be an https origin/);
});
