import { z } from "zod";

export const id = z.union([z.string().min(1), z.int().transform(String)], "It must be an id.");

export const text = z.string().nullable().default(null);

export const metadata = z.record(z.string(), z.unknown()).nullish();

/** In seconds this is the year 5138, and in milliseconds 1973. */
const firstInMilliseconds = 1e11;

const epoch = z
  .union([
    z.number(),
    z
      .string()
      .regex(/^\d+(\.\d+)?$/)
      .transform(Number),
  ])
  .transform((time) => Math.round(time < firstInMilliseconds ? time * 1000 : time));

/** SQLite's own times have a space and no zone, and are in UTC. */
const written = z
  .string()
  .overwrite((time) => time.replace(" ", "T").replace(/(?<=T[\d:.]+)$/, "Z"))
  .pipe(z.iso.datetime({ offset: true }))
  .transform(Date.parse);

export const time = z
  .union([epoch, written], "It must be an ISO time, or Unix seconds or milliseconds.")
  .refine((value) => !Number.isNaN(new Date(value).getTime()), "It is too far from now.")
  .nullable()
  .default(null);

export const fullName = (...names: (string | null)[]) =>
  names.filter(Boolean).join(" ").trim() || null;
