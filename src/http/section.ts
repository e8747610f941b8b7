import type { Hono } from "hono";
import type { UsherError } from "../core/values/errors.ts";
import type { AppEnv, Exchange } from "./env.ts";

/** A part of the Worker that has its own paths, and its own way of saying that a request failed. */
export interface Section {
  routes: Hono<AppEnv>;
  tellFailure(c: Exchange, error: UsherError): Response | Promise<Response>;
}
