CREATE TABLE `heartbeats` (
	`name` text PRIMARY KEY NOT NULL,
	`at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `earlier_codes` (
	`email_key` text NOT NULL,
	`code_mac` text NOT NULL,
	`guesses` integer NOT NULL,
	`mail_id` text NOT NULL,
	`expires_at` integer NOT NULL,
	PRIMARY KEY(`email_key`, `mail_id`)
);
--> statement-breakpoint
CREATE INDEX `earlier_codes_by_expiry` ON `earlier_codes` (`expires_at`);--> statement-breakpoint
CREATE TABLE `former_addresses` (
	`user_id` text NOT NULL,
	`email_key` text NOT NULL,
	`left_at` integer NOT NULL,
	PRIMARY KEY(`user_id`, `email_key`)
);
--> statement-breakpoint
ALTER TABLE `invitations` ADD `author_id` text;--> statement-breakpoint
ALTER TABLE `invitations` ADD `backer_ids` text;--> statement-breakpoint
ALTER TABLE `invitations` ADD `earlier_mail_id` text;--> statement-breakpoint
ALTER TABLE `invitations` ADD `earlier_delivery_status` text;--> statement-breakpoint
ALTER TABLE `invite_links` ADD `by_staff` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `events` ADD `mark` integer;--> statement-breakpoint
ALTER TABLE `receipts` ADD `format` integer DEFAULT 1 NOT NULL;--> statement-breakpoint
CREATE INDEX `receipts_of_format_1` ON `receipts` (`organization_id`) WHERE format = 1;--> statement-breakpoint
ALTER TABLE `outbox` ADD `detail` text;--> statement-breakpoint
CREATE INDEX `outbox_by_organization` ON `outbox` (`organization_id`) WHERE organization_id is not null;--> statement-breakpoint
ALTER TABLE `users` ADD `name_source` text;--> statement-breakpoint
ALTER TABLE `webhooks` ADD `failing_since` integer;--> statement-breakpoint
-- An address that a user left before this migration shows in their member events and their answers.
INSERT INTO `former_addresses` (`user_id`, `email_key`, `left_at`)
SELECT seen.user_id, seen.email_key, max(seen.at)
FROM (
	SELECT data ->> 'user_id' AS user_id, email_key, created_at AS at FROM `events` WHERE type GLOB 'member.*'
	UNION ALL
	SELECT finished_by, email_key, finished_at FROM `invitations` WHERE status IN ('accepted', 'declined')
) seen
JOIN `users` ON users.id = seen.user_id
WHERE seen.email_key <> users.email_key AND users.email_key NOT GLOB '*@erased.invalid'
GROUP BY seen.user_id, seen.email_key;
