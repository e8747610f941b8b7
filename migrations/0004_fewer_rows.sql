CREATE TABLE `erasures` (
	`id` text PRIMARY KEY NOT NULL,
	`user_id` text,
	`addresses` text NOT NULL,
	`mentions` text NOT NULL,
	`last_event` integer,
	`progress` text NOT NULL,
	`touched_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `erasures_by_age` ON `erasures` (`touched_at`);--> statement-breakpoint
DROP INDEX `outbox_by_age`;--> statement-breakpoint
CREATE INDEX `outbox_with_reason` ON `outbox` (`created_at`,`id`) WHERE reason is not null;--> statement-breakpoint
ALTER TABLE `invitations` ADD `mails_used` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `invitations` ADD `mails_reset_at` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `organizations` ADD `mails_used` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `organizations` ADD `mails_reset_at` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `organizations` ADD `activity` text DEFAULT '{}' NOT NULL;--> statement-breakpoint
CREATE INDEX `invite_links_by_creator` ON `invite_links` (`creator_id`);--> statement-breakpoint
CREATE INDEX `suppressions_by_age` ON `suppressions` (`created_at`,`email_key`);--> statement-breakpoint
CREATE INDEX `api_keys_by_user` ON `api_keys` (`user_id`);--> statement-breakpoint
-- Budgets that are running move to the rows that now keep them.
UPDATE `organizations` SET `mails_used` = spent.used, `mails_reset_at` = spent.resets_at
FROM `mail_budgets` spent WHERE spent.organization_id = organizations.id AND spent.email_key = '';--> statement-breakpoint
UPDATE `invitations` SET `mails_used` = spent.used, `mails_reset_at` = spent.resets_at
FROM `mail_budgets` spent WHERE spent.email_key = invitations.email_key AND spent.organization_id = invitations.organization_id;--> statement-breakpoint
-- The chart's last 32 days.
UPDATE `organizations` SET `activity` = recent.ring
FROM (
	SELECT organization_id, json_group_object(cast(day % 32 AS text), json_array(day, sent, accepted)) AS ring
	FROM (
		SELECT organization_id, cast(created_at / 86400000 AS integer) AS day, count(*) AS sent, sum(status = 'accepted') AS accepted
		FROM `invitations` WHERE created_at >= (unixepoch() / 86400 - 31) * 86400000
		GROUP BY 1, 2
	)
	GROUP BY 1
) recent
WHERE recent.organization_id = organizations.id;
