import type { Hono } from "hono";
import { createMiddleware } from "hono/factory";
import { invalidField, UsherError } from "../core/errors.ts";
import { limitBody, maxJsonBytes } from "../http/body.ts";
import { type AppEnv, type Exchange, isWrite } from "../http/env.ts";
import { explainFailure } from "../http/failure.ts";
import { limitByCredential, limitByNetwork } from "../http/rate-limit.ts";
import { refuseCrossSite } from "../http/session-cookie.ts";
import { statuses } from "../http/statuses.ts";
import { type Form, readForm } from "./form.ts";
import { sessionCredential } from "./session.ts";

/** One request for a page. */
export interface Visit {
  c: Exchange;

  /** What was submitted. Empty on a GET. */
  form: Form;

  /** Why the form was refused, when the page is shown again for that reason. */
  refusal?: UsherError;
}

type Handler = (visit: Visit) => Response | Promise<Response>;

/**
 * A page and its forms. They post to the page's own address and name an action in `intent`, so a
 * list keeps its filter, and a refusal is simply the same page with what was typed.
 */
export interface Screen {
  path: string;
  isPublic?: boolean;
  maxBodyBytes?: number;
  show: Handler;
  actions?: Record<string, Handler>;
}

export function mount(router: Hono<AppEnv>, screens: Screen[], base = ""): void {
  for (const screen of screens) {
    const { isPublic, maxBodyBytes = maxJsonBytes, show, actions } = screen;
    const path = base + screen.path;
    const admit = isPublic ? admitAnyone : admitSignedIn;

    router.get(path, admit, (c) => show({ c, form: {} }));

    if (actions) router.post(path, admit, limitBody(maxBodyBytes), (c) => act(c, screen));
  }
}

export function statusOf(error: UsherError) {
  return statuses[error.code];
}

async function act(c: Exchange, { show, actions = {} }: Screen): Promise<Response> {
  const form = await readForm(c);

  try {
    const action = Object.entries(actions).find(([intent]) => intent === form.intent)?.[1];
    if (!action) throw invalidField("intent", "This page has no such action.");

    return await action({ c, form });
  } catch (error) {
    const isRefusal =
      error instanceof UsherError && error.code !== "unauthenticated" && statusOf(error) < 500;
    if (!isRefusal) throw error;

    c.status(statusOf(error));

    return show({ c, form, refusal: explainFailure(c, error) });
  }
}

/** Counted by network even with a cookie, since these pages forgive one that is not valid. */
const admitAnyone = createMiddleware<AppEnv>(async (c, next) => {
  if (isWrite(c)) refuseCrossSite(c);

  await limitByNetwork(c);
  await next();
});

const admitSignedIn = createMiddleware<AppEnv>(async (c, next) => {
  if (isWrite(c)) refuseCrossSite(c);

  const credential = await sessionCredential(c);

  if (!credential) {
    await limitByNetwork(c);
    throw new UsherError("unauthenticated");
  }

  await limitByCredential(c, credential, next);
});
