import { Hono } from "hono";
import { isLoopback } from "../config/read.ts";
import type { AppEnv } from "../http/env.ts";
import { readMail, readMailbox } from "./mailbox.ts";
import { renderMailbox } from "./mailbox-page.tsx";

const mailsOnPage = 100;

// Mail is styled inline. It runs no script, and its links may open only when they are clicked.
const mailPolicy = [
  "default-src 'none'",
  "style-src 'unsafe-inline'",
  "img-src *",
  "frame-ancestors 'self'",
  "sandbox allow-same-origin allow-top-navigation-by-user-activation",
].join("; ");

export const mailboxRoutes = new Hono<AppEnv>();

mailboxRoutes.use(async (c, next) => {
  c.set("mailboxPath", "/dev/mail");
  await next();
});

// Another site could point a name of its own at loopback, and read sign-in codes as that origin.
mailboxRoutes.use("/dev/*", async (c, next) => (isLoopback(c.req.url) ? next() : c.notFound()));

mailboxRoutes.get("/dev/mail", async (c) => {
  const to = c.req.query("to");

  if (!c.req.header("Accept")?.includes("application/json"))
    return renderMailbox(c, await readMailbox(c.var.context, to, mailsOnPage));

  const mails = await readMailbox(c.var.context, to, 1000);

  return c.json({
    items: mails.map(({ to, subject, text, html }) => ({ to, subject, text, html })),
  });
});

mailboxRoutes.get("/dev/mail/:id{mail_[0-9a-z]{26}}", async (c) => {
  const mail = await readMail(c.var.context, c.req.param("id"));
  if (!mail) return c.notFound();

  return c.html(mail.html.replace("<head>", '<head><base target="_top">'), 200, {
    "Content-Security-Policy": mailPolicy,
    "Referrer-Policy": "no-referrer",
  });
});
