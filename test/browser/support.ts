import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";
import { startLocalServer } from "../support/local-server.ts";

const browserNames = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

const offline = [
  "--no-sandbox",
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
];

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    browserNames.map((name) => join(folder, name)),
  );
  const found = process.env.CHROMIUM_PATH || onPath.find(existsSync);

  assert.ok(found, "No Chromium is on PATH. Install one, or name it in CHROMIUM_PATH.");

  return found;
}

/** The Worker as `npm start` runs it, a browser, and ways to set the scene through the API. */
export async function startSite(env = {}) {
  const executablePath = findChromium();

  const server = await startLocalServer({
    env: {
      STAFF_EMAILS: "@staff.example",
      RATE_LIMIT_PER_MINUTE: "100000",
      RATE_LIMIT_WRITES_PER_MINUTE: "100000",
      ...env,
    },
  });

  const browser = await chromium.launch({ executablePath, args: offline }).catch(async (error) => {
    await server.stop();
    throw error;
  });

  const faults = [];

  async function call(method, path, body, headers) {
    const reply = await fetch(server.url + path, {
      method,
      headers: { Accept: "application/json", "Content-Type": "application/json", ...headers },
      body: body && JSON.stringify(body),
    });
    const text = await reply.text();

    assert.ok(reply.ok, `${method} ${path}: ${text}`);

    return text && JSON.parse(text);
  }

  /** Waits for a mail to this address whose text matches, and gives the match. */
  async function mailed(to, pattern) {
    for (let tries = 0; tries < 600; tries++) {
      const { items } = await call("GET", `/dev/mail?to=${encodeURIComponent(to)}`);
      const match = items.map(({ text }) => pattern.exec(text)).find(Boolean);
      if (match) return match[0];

      await sleep(100);
    }

    assert.fail(`${to} got no mail that matches ${pattern}.`);
  }

  const codeFor = (email) => mailed(email, /^\d{8}$/m);

  async function signUp(email, name = undefined) {
    await call("POST", "/v1/auth/codes", { email });

    const { token } = await call("POST", "/v1/auth/sessions", {
      email,
      code: await codeFor(email),
    });
    const send = (method, path, body, headers) =>
      call(method, path, body, { Authorization: `Bearer ${token}`, ...headers });

    if (name) await send("PATCH", "/v1/me", { name });

    return { email, token, call: send };
  }

  /** A window of its own, signed in as this person if one is given. */
  async function openWindow(person = undefined, options = {}) {
    const context = await browser.newContext({ baseURL: server.url, locale: "en-GB", ...options });

    if (person)
      await context.addCookies([{ name: "usher_session", value: person.token, url: server.url }]);

    context.setDefaultTimeout(60_000);
    context.on("weberror", (fault) => faults.push(fault.error().message));
    context.on("console", (message) => {
      if (/Content.Security.Policy/i.test(message.text())) faults.push(message.text());
    });

    return context.newPage();
  }

  async function stop() {
    await browser.close();
    await server.stop();
  }

  /** `faults` holds every script error and broken Content-Security-Policy rule so far. */
  return { url: server.url, faults, mailed, codeFor, signUp, openWindow, stop };
}

export const button = (page, name) => page.getByRole("button", { name, exact: true });

export const link = (page, name) => page.getByRole("link", { name, exact: true });

export const seeHeading = (page, name) =>
  page.getByRole("heading", { name, exact: true }).waitFor();
