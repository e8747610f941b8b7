ALTER TABLE `teams` ADD `updated_at` integer;--> statement-breakpoint
ALTER TABLE `directory_users` ADD `sent_key` text;--> statement-breakpoint
CREATE INDEX `directory_users_by_sent_address` ON `directory_users` (`sent_key`,`organization_id`);--> statement-breakpoint
ALTER TABLE `removals` ADD `known_as` text;