import type { Dialect } from "../../dialect.ts";
import { joinRouters } from "../routing.ts";
import { errors } from "./errors.ts";
import { invitations } from "./invitations.ts";
import { invitee } from "./invitee.ts";
import { organizations } from "./organizations.ts";

const documentPath = "/openapi/linkforty.json";

// The rest of /api is AuthOS's. It names organizations by slug, and a slug has no underscore.
export const organizationId = "org_[^/]*";
const token = "(?!(?:accept|decline)$)[^/]+";

const ownPaths = new RegExp(
  `^/api/(workspaces|organizations/${organizationId}|invitations/${token})(/|$)`,
);

export const linkForty: Dialect = {
  title: "LinkForty",
  description:
    "For clients written against LinkForty's invitation API. Organizations are named by their `org_` id.",
  documentPath,
  tags: {
    Invitations: "What owners and admins do with invitations.",
    Invitee: "A token finds an invitation; only the invited address, verified, answers it.",
    Organizations: "LinkForty also calls them workspaces.",
  },
  router: joinRouters([invitations, invitee, organizations], {
    ":organization_id": `:organization_id{${organizationId}}`,
    ":token": `:token{${token}}`,
  }),
  errors,
  owns: (path) => path === documentPath || ownPaths.test(path),
};
