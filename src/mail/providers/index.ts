import type { ProviderDefinition } from "../provider.ts";
import { resend } from "./resend.ts";

export const providers = { resend } satisfies Record<string, ProviderDefinition>;

export type ProviderName = keyof typeof providers;
