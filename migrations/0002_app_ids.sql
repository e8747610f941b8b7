ALTER TABLE `invite_links` ADD `redirect_url` text;--> statement-breakpoint
ALTER TABLE `events` ADD `by_app` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `organizations` ADD `external_id` text;--> statement-breakpoint
ALTER TABLE `organizations` ADD `metadata` text;--> statement-breakpoint
CREATE UNIQUE INDEX `organizations_by_external_id` ON `organizations` (`external_id`) WHERE external_id is not null;--> statement-breakpoint
ALTER TABLE `identities` ADD `outdated_email_key` text;--> statement-breakpoint
CREATE INDEX `identities_by_user` ON `identities` (`user_id`);--> statement-breakpoint
ALTER TABLE `users` ADD `external_id` text;--> statement-breakpoint
ALTER TABLE `users` ADD `address_at` integer;--> statement-breakpoint
ALTER TABLE `users` ADD `merged_into` text;--> statement-breakpoint
CREATE UNIQUE INDEX `users_by_external_id` ON `users` (`external_id`) WHERE external_id is not null;--> statement-breakpoint
CREATE INDEX `users_merged` ON `users` (`merged_into`) WHERE merged_into is not null;--> statement-breakpoint
CREATE INDEX `removals_by_user` ON `removals` (`user_id`);--> statement-breakpoint
CREATE INDEX `sessions_by_user` ON `sessions` (`user_id`);