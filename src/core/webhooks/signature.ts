const encoder = new TextEncoder();

/** As the Standard Webhooks specification has it. `timestamp` is in Unix seconds. */
export async function signWebhook(
  secret: string,
  { id, timestamp, body }: Record<"id" | "timestamp" | "body", string>,
): Promise<string> {
  const bytes = Uint8Array.from(atob(secret.slice("whsec_".length)), (byte) => byte.charCodeAt(0));
  const algorithm = { name: "HMAC", hash: "SHA-256" };
  const key = await crypto.subtle.importKey("raw", bytes, algorithm, false, ["sign"]);
  const mac = await crypto.subtle.sign("HMAC", key, encoder.encode(`${id}.${timestamp}.${body}`));

  return `v1,${btoa(String.fromCharCode(...new Uint8Array(mac)))}`;
}
