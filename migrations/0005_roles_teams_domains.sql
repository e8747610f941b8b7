CREATE TABLE `custom_roles` (
	`organization_id` text NOT NULL,
	`key` text NOT NULL,
	`name` text NOT NULL,
	`permissions` text NOT NULL,
	`created_at` integer NOT NULL,
	PRIMARY KEY(`organization_id`, `key`)
);
--> statement-breakpoint
CREATE TABLE `domains` (
	`id` text PRIMARY KEY NOT NULL,
	`organization_id` text NOT NULL,
	`domain` text NOT NULL,
	`joining` text NOT NULL,
	`role` text NOT NULL,
	`challenge` text NOT NULL,
	`verified_at` integer,
	`check_at` integer,
	`missing_since` integer,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `domains_by_organization` ON `domains` (`organization_id`,`domain`);--> statement-breakpoint
CREATE INDEX `domains_verified` ON `domains` (`domain`) WHERE verified_at is not null;--> statement-breakpoint
CREATE INDEX `domains_to_check` ON `domains` (`check_at`) WHERE check_at is not null;--> statement-breakpoint
CREATE TABLE `join_requests` (
	`id` text PRIMARY KEY NOT NULL,
	`organization_id` text NOT NULL,
	`user_id` text NOT NULL,
	`role` text NOT NULL,
	`custom_roles` text,
	`teams` text,
	`source` text NOT NULL,
	`status` text NOT NULL,
	`created_at` integer NOT NULL,
	`expires_at` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `join_requests_by_user` ON `join_requests` (`user_id`,`organization_id`);--> statement-breakpoint
CREATE INDEX `join_requests_by_status` ON `join_requests` (`organization_id`,`status`,`created_at`,`id`);--> statement-breakpoint
CREATE INDEX `join_requests_by_expiry` ON `join_requests` (`expires_at`);--> statement-breakpoint
CREATE TABLE `team_members` (
	`organization_id` text NOT NULL,
	`user_id` text NOT NULL,
	`team_id` text NOT NULL,
	`added_at` integer NOT NULL,
	PRIMARY KEY(`user_id`, `organization_id`, `team_id`)
);
--> statement-breakpoint
CREATE INDEX `team_members_by_team` ON `team_members` (`organization_id`,`team_id`,`added_at`,`user_id`);--> statement-breakpoint
CREATE TABLE `teams` (
	`id` text PRIMARY KEY NOT NULL,
	`organization_id` text NOT NULL,
	`name` text NOT NULL,
	`name_key` text NOT NULL,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `teams_by_name` ON `teams` (`organization_id`,`name_key`);--> statement-breakpoint
CREATE INDEX `teams_by_age` ON `teams` (`organization_id`,`created_at`,`id`);--> statement-breakpoint
ALTER TABLE `invitations` ADD `custom_roles` text;--> statement-breakpoint
ALTER TABLE `invitations` ADD `teams` text;--> statement-breakpoint
CREATE INDEX `invitations_with_custom_roles` ON `invitations` (`organization_id`) WHERE custom_roles is not null and is_open = 1;--> statement-breakpoint
ALTER TABLE `invite_links` ADD `custom_roles` text;--> statement-breakpoint
ALTER TABLE `invite_links` ADD `teams` text;--> statement-breakpoint
ALTER TABLE `outbox` ADD `join_request_id` text;--> statement-breakpoint
ALTER TABLE `memberships` ADD `custom_roles` text;--> statement-breakpoint
CREATE INDEX `memberships_admins` ON `memberships` (`organization_id`,`joined_at`) WHERE role = 'admin';--> statement-breakpoint
CREATE INDEX `memberships_with_custom_roles` ON `memberships` (`organization_id`) WHERE custom_roles is not null;