import { sectionOf } from "../section.ts";
import { authOs } from "./authos/index.ts";
import { factify } from "./factify/index.ts";
import { linkForty } from "./linkforty/index.ts";
export const section = sectionOf([factify, linkForty, authOs]);
