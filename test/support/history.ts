const day = 24 * 60 * 60_000;

/** The oldest generated invitation is this old, and the rest follow evenly until now. */
export const historySpan = 5 * day;

export const statuses = ["pending", "accepted", "declined", "revoked", "expired"];

const upTo = (count) =>
  `with recursive counter(n) as (select 1 union all select n + 1 from counter where n < ${count})`;

/**
 * SQL that gives an organization a past, far faster than the API could: members, and invitations
 * in equal shares of the given statuses, each with its event and its sent mail.
 */
export function history({ organizationId, ownerId, invitations, members, only = statuses }) {
  const now = Date.now();
  const tag = organizationId.slice(-10);
  const id = (prefix) => `printf('${prefix}_0${tag}%015d', n)`;
  const address = (name) => `printf('${name}%d@${tag}.example', n)`;
  const at = (count) => `${now - historySpan} + n * ${historySpan} / ${count + 1}`;
  const its = `from invitations where organization_id = '${organizationId}' and id like 'inv_0${tag}%'`;

  return [
    `${upTo(members)} insert into users (id, email, email_key, created_at)
      select ${id("usr")}, ${address("member")}, ${address("member")}, ${at(members)} from counter`,

    `${upTo(members)} insert into memberships (organization_id, user_id, role, joined_at)
      select '${organizationId}', ${id("usr")}, 'member', ${at(members)} from counter`,

    `${upTo(invitations)} insert into invitations (
        id, organization_id, email, email_key, role, status, is_open, sender_id, grantor_id, token_hash,
        sealed_token, mail_id, mailed_at, delivery_status, delivery_updated_at, created_at, expires_at, finished_at)
      select ${id("inv")}, '${organizationId}', ${address("guest")}, ${address("guest")}, 'member', status,
        status = 'pending', '${ownerId}', '${ownerId}', hex(randomblob(22)), iif(status = 'pending', hex(randomblob(45)), null),
        ${id("mail")}, at, 'sent', at, at, at + ${7 * day}, iif(status = 'pending', null, at)
      from (select n, ${at(invitations)} as at, '${JSON.stringify(only)}' ->> (n % ${only.length}) as status from counter)`,

    `insert into events (id, organization_id, type, actor_id, acting_as, email_key, data, request_id, created_at)
      select 'evt' || substr(id, 4), organization_id, 'invitation.created', sender_id, 0, email_key,
        json_object('invitation_id', id, 'email', email, 'role', role), 'req' || substr(id, 4), created_at ${its}
      order by created_at`,

    `insert into outbox (id, kind, organization_id, invitation_id, email_key, status, attempts, due_at, created_at)
      select mail_id, 'invitation', organization_id, id, email_key, 'sent', 1, created_at, created_at ${its}`,

    `update organizations set member_count = member_count + ${members},
      pending_count = pending_count + (select count(*) ${its} and status = 'pending')
      where id = '${organizationId}'`,
  ];
}
