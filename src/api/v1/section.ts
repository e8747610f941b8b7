import { sectionOf } from "../section.ts";
import { v1 } from "./index.ts";
export const section = sectionOf([v1]);
