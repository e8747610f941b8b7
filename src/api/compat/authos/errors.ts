import { apiErrors } from "../api-errors.ts";

export const errors = apiErrors({ names: { already_member: "CONFLICT" } });
