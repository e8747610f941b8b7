import type { Dialect } from "../../dialect.ts";
import { joinRouters } from "../routing.ts";
import { apiKeys } from "./api-keys.ts";
import { errors } from "./errors.ts";
import { colonSegments, inviteActions } from "./invite-actions.ts";
import { invites } from "./invites.ts";
import { members } from "./members.ts";
import { organizations } from "./organizations.ts";

const documentPath = "/openapi/factify.json";

export const factify: Dialect = {
  title: "Factify v1beta",
  description:
    "For clients written against Factify's v1beta API. Success is always 200, and user ids start `user_`.",
  documentPath,
  tags: {
    Invites: "No reply holds a token: it reaches the invitee by mail.",
    Organizations: "The caller's organizations.",
    Members: "A viewer shows as a member.",
    "API keys": "Credentials for backends, each bound to one organization.",
  },
  router: joinRouters([invites, inviteActions, organizations, members, apiKeys], colonSegments),
  errors,
  owns: (path) => path === documentPath || /^\/v1beta(\/|$)/.test(path),
};
