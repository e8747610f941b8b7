CREATE TABLE `directory_users` (
	`id` text PRIMARY KEY NOT NULL,
	`organization_id` text NOT NULL,
	`position` integer NOT NULL,
	`name_key` text NOT NULL,
	`external_id` text,
	`email_key` text,
	`user_id` text,
	`role` text,
	`active` integer NOT NULL,
	`attributes` text NOT NULL,
	`version` integer DEFAULT 0 NOT NULL,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `directory_users_in_order` ON `directory_users` (`organization_id`,`position`);--> statement-breakpoint
CREATE UNIQUE INDEX `directory_users_by_name` ON `directory_users` (`name_key`,`organization_id`);--> statement-breakpoint
CREATE INDEX `directory_users_by_address` ON `directory_users` (`email_key`,`organization_id`);--> statement-breakpoint
CREATE INDEX `directory_users_by_external_id` ON `directory_users` (`external_id`,`organization_id`) WHERE external_id is not null;--> statement-breakpoint
CREATE INDEX `directory_users_by_user` ON `directory_users` (`user_id`,`organization_id`) WHERE user_id is not null;--> statement-breakpoint
CREATE TABLE `group_members` (
	`organization_id` text NOT NULL,
	`team_id` text NOT NULL,
	`record_id` text NOT NULL,
	PRIMARY KEY(`organization_id`, `team_id`, `record_id`)
);
--> statement-breakpoint
CREATE INDEX `group_members_by_record` ON `group_members` (`record_id`,`team_id`);--> statement-breakpoint
CREATE TABLE `scim_tokens` (
	`id` text PRIMARY KEY NOT NULL,
	`organization_id` text NOT NULL,
	`name` text NOT NULL,
	`role` text NOT NULL,
	`secret_hash` text NOT NULL,
	`errors` text DEFAULT '[]' NOT NULL,
	`created_at` integer NOT NULL,
	`last_used_at` integer,
	`revoked_at` integer
);
--> statement-breakpoint
CREATE UNIQUE INDEX `scim_tokens_secret_hash_unique` ON `scim_tokens` (`secret_hash`);--> statement-breakpoint
CREATE INDEX `scim_tokens_by_organization` ON `scim_tokens` (`organization_id`,`revoked_at`);--> statement-breakpoint
ALTER TABLE `teams` ADD `external_id` text;--> statement-breakpoint
CREATE INDEX `teams_by_external_id` ON `teams` (`external_id`,`organization_id`) WHERE external_id is not null;