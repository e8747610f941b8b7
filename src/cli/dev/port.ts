import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { CliError } from "../failure.ts";

export const loopback = "127.0.0.1";

export function portFrom(text = "8787"): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new CliError("Bad configuration. PORT: it must be a number from 0 to 65535.");

  return Number(text);
}

/** The port that PORT asks for, once it has proved free. 0 asks for any free one. */
export async function choosePort(text: string | undefined): Promise<number> {
  const asked = portFrom(text);
  const probe = createServer().listen(asked, loopback);

  try {
    await once(probe, "listening");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const fault = code === "EADDRINUSE" ? "is in use" : `cannot be opened (${code})`;

    throw new CliError(`Port ${asked} ${fault}. Choose another with PORT.`);
  }

  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");

  return port;
}
