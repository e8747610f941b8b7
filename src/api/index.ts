import { authOs } from "./compat/authos/index.ts";
import { factify } from "./compat/factify/index.ts";
import { linkForty } from "./compat/linkforty/index.ts";
import type { Dialect } from "./dialect.ts";
import { v1 } from "./v1/index.ts";

export const dialects: Dialect[] = [v1, factify, linkForty, authOs];
