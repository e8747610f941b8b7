import { invalidField } from "../values/errors.ts";

const privateEnding =
  /(^|\.)(localhost|local|localdomain|internal|intranet|lan|home|corp|private|arpa|test|invalid|example|onion)$/;

/**
 * Judges the URL alone, without connecting. Every IP address is refused, public or not, which
 * leaves no range to forget. A public name that resolves to a private address is stopped by the
 * platform: a deployed Worker's fetch reaches only the public internet.
 */
export function checkWebhookUrl(text: string, { local }: { local: boolean }): void {
  const url = new URL(text);
  const host = url.hostname.replace(/\.+$/, "");

  if (url.username || url.password)
    throw invalidField("url", "It must not hold a user name or password.");
  if (local) return;
  if (url.protocol !== "https:") throw invalidField("url", "It must use https.");

  // The URL parser has already turned every spelling of an IPv4 address into dotted decimal.
  const isAddress = host.startsWith("[") || /^[\d.]+$/.test(host);

  if (isAddress || !host.includes(".") || privateEnding.test(host)) {
    throw invalidField("url", "Its host must be a public domain name.");
  }
}
