import type { Dialect } from "../../dialect.ts";
import { linkForty, organizationId } from "../linkforty/index.ts";
import { joinRouters } from "../routing.ts";
import { errors } from "./errors.ts";
import { invitations } from "./invitations.ts";
import { invitee } from "./invitee.ts";
import { members } from "./members.ts";

const documentPath = "/openapi/authos.json";

export const authOs: Dialect = {
  title: "AuthOS",
  description:
    "For clients written against AuthOS's invitation and member API. Organizations are named by their slug.",
  documentPath,
  tags: {
    Invitations: "What owners and admins do with invitations.",
    Invitee: "A token finds an invitation; only the invited address, verified, answers it.",
    Members: "A viewer shows as a member.",
  },
  router: joinRouters([invitations, invitee, members], {
    ":slug": `:slug{(?!${organizationId})[^/]+}`,
    ":user_id": ":user_id{(?!transfer-ownership$)[^/]+}",
  }),
  errors,
  owns: (path) => path === documentPath || (/^\/api(\/|$)/.test(path) && !linkForty.owns(path)),
};
