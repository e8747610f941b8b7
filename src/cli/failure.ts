/** A fault that the user can mend. It is shown as a message, with no stack. */
export class CliError extends Error {}
