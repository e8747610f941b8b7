import type { Child } from "hono/jsx";
import type { CallerContext } from "../../core/batch/context.ts";
import { getProfile } from "../../core/users/profile.ts";
import { UsherError } from "../../core/values/errors.ts";
import { brandOf } from "../brand.ts";
import type { Visit } from "../screen.ts";
import { asVisitor } from "../session.ts";
import { type Heading, renderConsole, type Section } from "../ui/console-page.tsx";

const sections: Section[] = [
  { label: "Organizations", icon: "building", path: "/staff" },
  { label: "Mail", icon: "mail", path: "/staff/mail" },
  { label: "Suppressions", icon: "block", path: "/staff/suppressions" },
  { label: "Erase a person", icon: "trash", path: "/staff/erase" },
  { label: "Staff log", icon: "list", path: "/staff/audit" },
];

export async function renderStaffPage(
  visit: Visit,
  heading: Heading,
  content: (context: CallerContext) => Promise<Child>,
): Promise<Response> {
  const context = await asVisitor(visit.c);
  const [profile, body] = await Promise.all([getProfile(context), content(context)]);

  if (!profile.isStaff) throw new UsherError("forbidden", "Only staff can do this.");

  const place = { name: brandOf(visit.c).PRODUCT_NAME, detail: "Staff console" };

  return renderConsole(visit, { profile, place, sections }, heading, body);
}
