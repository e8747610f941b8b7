import { Hono } from "hono";
import { isLoopback } from "../config/read.ts";
import type { AppEnv } from "../http/env.ts";
import { readMailbox } from "./mailbox.ts";

export const mailboxRoutes = new Hono<AppEnv>();

// Another site could point a name of its own at loopback, and read sign-in codes as that origin.
mailboxRoutes.use("/dev/*", async (c, next) => (isLoopback(c.req.url) ? next() : c.notFound()));

mailboxRoutes.get("/dev/mail", async (c) => {
  const mails = await readMailbox(c.var.context, c.req.query("to"), 1000);

  return c.json({
    items: mails.map(({ to, subject, text, html }) => ({ to, subject, text, html })),
  });
});
