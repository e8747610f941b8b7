CREATE TABLE `invitations` (
	`id` text PRIMARY KEY NOT NULL,
	`organization_id` text NOT NULL,
	`email` text NOT NULL,
	`email_key` text NOT NULL,
	`role` text NOT NULL,
	`status` text NOT NULL,
	`is_open` integer NOT NULL,
	`resent` integer DEFAULT false NOT NULL,
	`discarded` integer DEFAULT false NOT NULL,
	`sender_id` text NOT NULL,
	`grantor_id` text NOT NULL,
	`token_hash` text NOT NULL,
	`sealed_token` text,
	`message` text,
	`metadata` text,
	`redirect_url` text,
	`locale` text,
	`mail_id` text,
	`mailed_at` integer,
	`delivery_status` text NOT NULL,
	`delivery_reason` text,
	`delivery_updated_at` integer NOT NULL,
	`reminders_sent` integer DEFAULT 0 NOT NULL,
	`remind_at` integer,
	`created_at` integer NOT NULL,
	`expires_at` integer NOT NULL,
	`finished_at` integer,
	`finished_by` text,
	FOREIGN KEY (`organization_id`) REFERENCES `organizations`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`sender_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `invitations_token_hash_unique` ON `invitations` (`token_hash`);--> statement-breakpoint
CREATE UNIQUE INDEX `invitations_open` ON `invitations` (`email_key`,`organization_id`) WHERE is_open = 1;--> statement-breakpoint
CREATE INDEX `invitations_by_address` ON `invitations` (`email_key`,`organization_id`);--> statement-breakpoint
CREATE INDEX `invitations_by_status` ON `invitations` (`organization_id`,`status`,`created_at`,`id`);--> statement-breakpoint
CREATE INDEX `invitations_lapsing` ON `invitations` (`organization_id`,`expires_at`) WHERE status = 'pending';--> statement-breakpoint
CREATE INDEX `invitations_due` ON `invitations` (`expires_at`) WHERE status = 'pending';--> statement-breakpoint
CREATE INDEX `invitations_to_remind` ON `invitations` (`remind_at`) WHERE remind_at is not null;--> statement-breakpoint
CREATE INDEX `invitations_finished` ON `invitations` (`finished_at`) WHERE finished_at is not null;--> statement-breakpoint
CREATE TABLE `invite_links` (
	`id` text PRIMARY KEY NOT NULL,
	`organization_id` text NOT NULL,
	`creator_id` text NOT NULL,
	`role` text NOT NULL,
	`token_hash` text NOT NULL,
	`sealed_token` text,
	`allowed_domains` text NOT NULL,
	`max_uses` integer,
	`uses` integer DEFAULT 0 NOT NULL,
	`created_at` integer NOT NULL,
	`expires_at` integer NOT NULL,
	`revoked_at` integer,
	FOREIGN KEY (`organization_id`) REFERENCES `organizations`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`creator_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `invite_links_token_hash_unique` ON `invite_links` (`token_hash`);--> statement-breakpoint
CREATE INDEX `invite_links_by_age` ON `invite_links` (`organization_id`,`created_at`,`id`);--> statement-breakpoint
CREATE TABLE `replaced_tokens` (
	`token_hash` text PRIMARY KEY NOT NULL,
	`organization_id` text NOT NULL,
	`invitation_id` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `replaced_tokens_by_invitation` ON `replaced_tokens` (`invitation_id`);--> statement-breakpoint
CREATE TABLE `events` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`organization_id` text,
	`type` text NOT NULL,
	`actor_id` text,
	`actor_key_id` text,
	`acting_as` integer NOT NULL,
	`email_key` text,
	`data` text NOT NULL,
	`request_id` text NOT NULL,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `events_by_organization` ON `events` (`organization_id`);--> statement-breakpoint
CREATE TABLE `nonces` (
	`hash` text PRIMARY KEY NOT NULL,
	`expires_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `nonces_by_expiry` ON `nonces` (`expires_at`);--> statement-breakpoint
CREATE TABLE `receipts` (
	`scope_hash` text PRIMARY KEY NOT NULL,
	`organization_id` text,
	`fingerprint` text NOT NULL,
	`record` text NOT NULL,
	`sealed_secret` text NOT NULL,
	`expires_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `receipts_by_expiry` ON `receipts` (`expires_at`);--> statement-breakpoint
CREATE TABLE `mail_budgets` (
	`organization_id` text NOT NULL,
	`email_key` text NOT NULL,
	`used` integer NOT NULL,
	`resets_at` integer NOT NULL,
	PRIMARY KEY(`organization_id`, `email_key`)
);
--> statement-breakpoint
CREATE INDEX `mail_budgets_by_reset` ON `mail_budgets` (`resets_at`);--> statement-breakpoint
CREATE TABLE `outbox` (
	`id` text PRIMARY KEY NOT NULL,
	`kind` text NOT NULL,
	`organization_id` text,
	`invitation_id` text,
	`email_key` text NOT NULL,
	`status` text DEFAULT 'queued' NOT NULL,
	`reason` text,
	`sealed_code` text,
	`locale` text,
	`sealed_content` text,
	`provider` text,
	`provider_message_id` text,
	`attempts` integer DEFAULT 0 NOT NULL,
	`due_at` integer NOT NULL,
	`sweep_at` integer,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `outbox_overdue` ON `outbox` (`sweep_at`) WHERE sweep_at is not null;--> statement-breakpoint
CREATE INDEX `outbox_by_age` ON `outbox` (`created_at`,`id`);--> statement-breakpoint
CREATE INDEX `outbox_by_provider_id` ON `outbox` (`provider_message_id`) WHERE provider_message_id is not null;--> statement-breakpoint
CREATE TABLE `suppressions` (
	`email_key` text PRIMARY KEY NOT NULL,
	`cause` text NOT NULL,
	`reason` text,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `api_keys` (
	`id` text PRIMARY KEY NOT NULL,
	`organization_id` text NOT NULL,
	`user_id` text NOT NULL,
	`name` text NOT NULL,
	`prefix` text NOT NULL,
	`secret_hash` text NOT NULL,
	`role` text NOT NULL,
	`staff` integer NOT NULL,
	`created_at` integer NOT NULL,
	`expires_at` integer,
	`revoked_at` integer,
	`revoked_by` text,
	`revoked_comment` text,
	FOREIGN KEY (`organization_id`) REFERENCES `organizations`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `api_keys_secret_hash_unique` ON `api_keys` (`secret_hash`);--> statement-breakpoint
CREATE INDEX `api_keys_by_age` ON `api_keys` (`organization_id`,`created_at`,`id`);--> statement-breakpoint
CREATE TABLE `memberships` (
	`organization_id` text NOT NULL,
	`user_id` text NOT NULL,
	`role` text NOT NULL,
	`metadata` text,
	`joined_at` integer NOT NULL,
	PRIMARY KEY(`user_id`, `organization_id`),
	FOREIGN KEY (`organization_id`) REFERENCES `organizations`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `memberships_by_age` ON `memberships` (`organization_id`,`joined_at`,`user_id`);--> statement-breakpoint
CREATE INDEX `memberships_owners` ON `memberships` (`organization_id`,`role`,`joined_at`) WHERE role = 'owner';--> statement-breakpoint
CREATE TABLE `organizations` (
	`id` text PRIMARY KEY NOT NULL,
	`slug` text NOT NULL,
	`name` text NOT NULL,
	`plan` text DEFAULT 'enterprise' NOT NULL,
	`max_members_override` integer,
	`max_pending_override` integer,
	`member_count` integer DEFAULT 0 NOT NULL,
	`pending_count` integer DEFAULT 0 NOT NULL,
	`locale` text DEFAULT 'en' NOT NULL,
	`allowed_domains` text DEFAULT '[]' NOT NULL,
	`default_expiry_days` integer DEFAULT 7 NOT NULL,
	`reminder_interval_days` integer,
	`max_reminders` integer DEFAULT 1 NOT NULL,
	`mail_subject` text,
	`mail_intro` text,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL,
	`deleted_at` integer
);
--> statement-breakpoint
CREATE UNIQUE INDEX `organizations_slug_unique` ON `organizations` (`slug`);--> statement-breakpoint
CREATE INDEX `organizations_by_age` ON `organizations` (`created_at`,`id`);--> statement-breakpoint
CREATE INDEX `organizations_deleted` ON `organizations` (`deleted_at`) WHERE deleted_at is not null;--> statement-breakpoint
CREATE TABLE `removals` (
	`organization_id` text NOT NULL,
	`user_id` text NOT NULL,
	`removed_at` integer NOT NULL,
	PRIMARY KEY(`organization_id`, `user_id`),
	FOREIGN KEY (`organization_id`) REFERENCES `organizations`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `identities` (
	`issuer` text NOT NULL,
	`subject` text NOT NULL,
	`user_id` text NOT NULL,
	PRIMARY KEY(`issuer`, `subject`),
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `sessions` (
	`token_hash` text PRIMARY KEY NOT NULL,
	`user_id` text NOT NULL,
	`organization_id` text,
	`expires_at` integer NOT NULL,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `sessions_by_expiry` ON `sessions` (`expires_at`);--> statement-breakpoint
CREATE TABLE `sign_in_codes` (
	`email_key` text PRIMARY KEY NOT NULL,
	`code_mac` text NOT NULL,
	`guesses` integer NOT NULL,
	`mail_id` text NOT NULL,
	`expires_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `users` (
	`id` text PRIMARY KEY NOT NULL,
	`email` text NOT NULL,
	`email_key` text NOT NULL,
	`name` text,
	`bound_to_address` integer DEFAULT true NOT NULL,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `users_email_key_unique` ON `users` (`email_key`);--> statement-breakpoint
CREATE TABLE `webhook_deliveries` (
	`id` text PRIMARY KEY NOT NULL,
	`organization_id` text NOT NULL,
	`webhook_id` text NOT NULL,
	`event_seq` integer NOT NULL,
	`status` text DEFAULT 'pending' NOT NULL,
	`attempts` text DEFAULT '[]' NOT NULL,
	`due_at` integer NOT NULL,
	`sweep_at` integer,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `webhook_deliveries_by_age` ON `webhook_deliveries` (`webhook_id`,`created_at`,`id`);--> statement-breakpoint
CREATE INDEX `webhook_deliveries_by_event` ON `webhook_deliveries` (`event_seq`);--> statement-breakpoint
CREATE INDEX `webhook_deliveries_overdue` ON `webhook_deliveries` (`sweep_at`) WHERE sweep_at is not null;--> statement-breakpoint
CREATE TABLE `webhooks` (
	`id` text PRIMARY KEY NOT NULL,
	`organization_id` text,
	`url` text NOT NULL,
	`description` text,
	`event_types` text NOT NULL,
	`enabled` integer NOT NULL,
	`sealed_secret` text NOT NULL,
	`sealed_previous_secret` text,
	`previous_secret_expires_at` integer,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `webhooks_by_organization` ON `webhooks` (`organization_id`);