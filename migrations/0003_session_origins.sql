ALTER TABLE `outbox` ADD `purpose` text;--> statement-breakpoint
ALTER TABLE `sessions` ADD `origin` text DEFAULT 'code' NOT NULL;