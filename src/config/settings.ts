import { z } from "zod";
import { parseJson } from "../core/values/json.ts";
import { trimInvisible } from "../core/values/text.ts";
import { plans } from "../db/schema/index.ts";
import { issuerSchema, oidcProviderSchema } from "./logins.ts";
import { commaList, httpUrl, secureUrl, wholeNumber } from "./read.ts";
import { rolesSchema } from "./roles.ts";

const isOrigin = (url: string) =>
  !URL.canParse(url) || `${new URL(url).origin}/` === new URL(url).href;
const originOnly = "it must be an origin with no path, such as https://app.example.com";

const origin = httpUrl.refine(isOrigin, originOnly).transform((url) => new URL(url).origin);

const urlWithToken = secureUrl.includes("{token}", "it must contain {token}");

export const appKeyPrefix = "usk_";

const appKey = z
  .string()
  .regex(
    new RegExp(`^${appKeyPrefix}[!-~]{32,}$`),
    `each key must begin with ${appKeyPrefix} and have at least 36 characters`,
  );

const staffEntry = z
  .string()
  .overwrite(trimInvisible)
  .regex(/^[^@*]*@[^@*/:]+\.[^@*/:]+$/, "each entry must be an address or an @domain")
  .transform((entry) => entry.toLowerCase().split("@"))
  .refine(([, domain]) => URL.canParse(`https://${domain}`), "a domain is not valid")
  .transform(([local, domain]) => `${local}@${new URL(`https://${domain}`).hostname}`);

/** wrangler hands over JSON from `[vars]` already parsed, and a secret as text. */
function parseIfText(value: unknown): unknown {
  return typeof value === "string" ? (parseJson(value) ?? value) : value;
}

function jsonList<Item extends z.ZodType>(item: Item) {
  return z.preprocess(parseIfText, z.array(item, "it must be a JSON array")).default([]);
}

const features = ["api_keys", "webhooks", "links", "organization_deletion"] as const;

export type Feature = (typeof features)[number];

export const settingsSchema = z.object({
  PUBLIC_URL: secureUrl.pipe(origin),
  SECRET_KEYS: commaList(z.string().min(32, "each key needs at least 32 characters")).refine(
    (keys) => keys.length > 0,
    "it needs a key",
  ),
  APP_KEYS: commaList(appKey).default([]),
  STAFF_EMAILS: commaList(staffEntry).default([]),
  ORGANIZATION_CREATION: z.enum(["staff", "anyone"]).default("staff"),
  DEFAULT_PLAN: z.enum(plans).default("enterprise"),
  ROLES: z.preprocess(parseIfText, rolesSchema).default({}),
  DNS_RESOLVER_URL: secureUrl.default("https://cloudflare-dns.com/dns-query"),
  DISABLED_FEATURES: commaList(z.enum(features)).default([]),

  JWT_ISSUERS: jsonList(issuerSchema),
  OIDC_PROVIDERS: jsonList(oidcProviderSchema).refine(
    (providers) => new Set(providers.map(({ slug }) => slug)).size === providers.length,
    "each name must differ in its Latin letters or digits",
  ),
  MAILED_CODES: z.enum(["anyone", "staff", "off"]).default("anyone"),
  ACCEPT_FROM_MAIL: z
    .union([z.boolean(), z.stringbool()], "it must be true or false")
    .default(false),
  SIGN_IN_URL: secureUrl.optional(),
  APP_URL: secureUrl.optional(),
  SESSION_DAYS: wholeNumber(30).pipe(z.number().max(365)),
  CORS_ORIGINS: commaList(origin).default([]),
  REDIRECT_ORIGINS: commaList(origin).default([]),
  INVITATION_URL: urlWithToken.optional(),
  JOIN_URL: urlWithToken.optional(),

  RATE_LIMIT_PER_MINUTE: wholeNumber(1000),
  RATE_LIMIT_WRITES_PER_MINUTE: wholeNumber(100),
  APP_RATE_LIMIT_PER_MINUTE: z.coerce.number().int().min(1).optional(),
  SCIM_RATE_LIMIT_PER_MINUTE: wholeNumber(6000),
  MAIL_PER_RECIPIENT_PER_DAY: wholeNumber(5),
  MAIL_PER_ORGANIZATION_PER_DAY: wholeNumber(5000),
  SIGN_IN_CODES_PER_HOUR: wholeNumber(10),

  INVITATION_RETENTION_DAYS: wholeNumber(365),
  EVENT_RETENTION_DAYS: wholeNumber(365),
  WEBHOOK_TIMEOUT_MS: wholeNumber(15_000).pipe(z.number().max(60_000)),

  PRODUCT_NAME: z.string().max(60).default("Usher"),
  LOGO_URL: secureUrl.optional(),
  ACCENT_COLOR: z
    .string()
    .regex(/^#[0-9a-f]{6}$/i, "it must look like #4f46e5")
    .default("#4f46e5"),
});

export type Settings = z.output<typeof settingsSchema>;
