/** A fault that the user can mend. It is shown as a message, with no stack. */
export class CliError extends Error {}

/** From the operating system: a full disk, a missing folder, a lacking permission. */
export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && "syscall" in error;
}
