import type { Locale } from "../index.ts";
import { de } from "./de.ts";
import { type Explanations, en, type Translation, type Words } from "./en.ts";
import { es } from "./es.ts";
import { fr } from "./fr.ts";
import { pt } from "./pt.ts";

export type DashboardWords = Words & Partial<Explanations>;

const translations: Record<Exclude<Locale, "en">, Translation> = { es, fr, de, pt };

export const dashboardWords: Record<Locale, DashboardWords> = { en, ...translations };
