import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { givenValues, localSettings } from "../../src/cli/dev/settings.ts";
import { root, scratchFolder } from "./support.ts";

const utf16 = (text) => Buffer.from(text, "utf16le");

/** The settings that `npm start` would run with, and what it would say about the file. */
function read(t, content, keyFile) {
  const folder = scratchFolder(t);
  const warn = t.mock.method(console, "warn", () => {});

  writeFileSync(join(folder, ".dev.vars"), content);
  if (keyFile !== undefined) writeFileSync(join(folder, "secret-keys"), keyFile);

  process.chdir(folder);

  try {
    const settings = localSettings(givenValues(), "http://localhost:8787", folder);

    return { ...settings, notes: warn.mock.calls.map((call) => call.arguments[0]) };
  } finally {
    warn.mock.restore();
    process.chdir(root);
  }
}

test(".dev.vars is read with a byte order mark, in UTF-16, and with any line end", (t) => {
  const text = "PRODUCT_NAME=Café 🚪\nSESSION_DAYS=3\n";

  for (const content of [
    `\ufeff${text}`,
    `\ufeff${text.replace("\n", "\n\ufeff")}`,
    text.replaceAll("\n", "\r\n"),
    text.replaceAll("\n", "\r"),
    utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    utf16(`\ufeff${text}`).swap16(),
  ]) {
    const { PRODUCT_NAME, SESSION_DAYS, notes } = read(t, content);

    assert.deepEqual([PRODUCT_NAME, SESSION_DAYS, notes], ["Café 🚪", "3", []]);
  }
});

test("a # inside a value is part of it, and one after a space begins a comment", (t) => {
  const key = `${"k".repeat(32)}#1`;

  for (const [line, name, value] of [
    ["ACCENT_COLOR=#0a7d55", "ACCENT_COLOR", "#0a7d55"],
    ["ACCENT_COLOR = #0a7d55 # green", "ACCENT_COLOR", "#0a7d55"],
    ["export ACCENT_COLOR='#0a7d55' # green", "ACCENT_COLOR", "#0a7d55"],
    ["ACCENT_COLOR= # none yet", "ACCENT_COLOR", undefined],
    [`SECRET_KEYS=${key}`, "SECRET_KEYS", key],
    [
      "INVITATION_URL=https://a.example/#/j?t={token}",
      "INVITATION_URL",
      "https://a.example/#/j?t={token}",
    ],
    ['PRODUCT_NAME="Team #1"', "PRODUCT_NAME", "Team #1"],
    ["# PRODUCT_NAME=Off", "PRODUCT_NAME", undefined],
    ["JWT_ISSUERS='[\r\n]'", "JWT_ISSUERS", "[\n]"],
    ['PRODUCT_NAME="a\\nb"', "PRODUCT_NAME", "a\nb"],
  ]) {
    const settings = read(t, line);

    assert.deepEqual([settings[name], settings.notes], [value, []], line);
  }
});

test("a line that cannot be read is refused by its number, and its value is not shown", (t) => {
  for (const [content, cause] of [
    ["PRODUCT_NAME: hidden", /:2 is not NAME=value/],
    ["hidden", /:2 is not NAME=value/],
    ['PRODUCT_NAME="hidden', /:2: PRODUCT_NAME opens a quote that is not closed/],
    ['PRODUCT_NAME="hidden\nLOGO_URL="', /:2: PRODUCT_NAME opens a quote that is not closed/],
    ['MAIL_FROM="hidden" <a@example.com>', /:2: MAIL_FROM goes on after its closing quote/],
    ["PRODUCT_NAME=“hidden”", /:2: PRODUCT_NAME is in curly quotes/],
    [Buffer.from("PRODUCT_NAME=hidden Café", "latin1"), /:2 is not UTF-8 text/],
    [utf16("PRODUCT_NAME=hidden"), /:2 is not UTF-8 text/],
  ]) {
    const file = Buffer.concat([Buffer.from("SESSION_DAYS=3\n"), Buffer.from(content)]);

    assert.throws(
      () => read(t, file),
      ({ message }) => cause.test(message) && !message.includes("hidden"),
    );
  }
});

test("whatever in .dev.vars has no effect is pointed out", (t) => {
  for (const [content, note] of [
    ["ACCENT_COLOUR=#0a7d55", /ACCENT_COLOUR is not a setting.* Did you mean ACCENT_COLOR\?/],
    ["product_name=Doors", /Did you mean PRODUCT_NAME\?/],
    ["STATE_DRI=here", /Did you mean STATE_DIR\?/],
    ["MY_OWN_TOKEN=1", /MY_OWN_TOKEN is not a setting, so Usher ignores it\.$/],
    ["PRODUCT_NAME=Team #1", /:1: PRODUCT_NAME ends at the #/],
    ["PRODUCT_NAME=A\nPRODUCT_NAME=B", /:2: PRODUCT_NAME is set again/],
  ])
    assert.match(read(t, content).notes.join("\n"), note);
});

test("a secret-keys file that Windows saved gives the same key, and a damaged one is named", (t) => {
  const key = "k".repeat(43);

  for (const content of [`\ufeff${key}\r\n`, utf16(`\ufeff${key}\r\n`)])
    assert.equal(read(t, "", content).SECRET_KEYS, key);

  assert.throws(() => read(t, "", ""), /secret-keys must hold SECRET_KEYS/);
  assert.throws(() => read(t, "", utf16(key)), /secret-keys:1 is not UTF-8/);
});
