import { operationsWith } from "../../operation.ts";
import { apiErrors } from "../api-errors.ts";

export const errors = apiErrors({ names: { already_member: "CONFLICT" } });

export const operation = operationsWith(errors);
