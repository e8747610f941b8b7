type Fields = Record<string, string | number | boolean | null | undefined>;

/** One JSON line. Fields are ids, counts and codes: never a URL, an address or a secret. */
export function log(level: "info" | "warn" | "error", event: string, fields: Fields = {}): void {
  console[level](JSON.stringify({ level, event, ...fields }));
}

/** A message can quote the value that caused it, so only its kind and its place are logged. */
export function describeError(error: unknown): Fields {
  if (!(error instanceof Error)) return { error: typeof error };

  const frames = error.stack?.replace(error.message, "").match(/^\s+at .+$/gm) ?? [];

  return {
    error: error.name,
    error_code: /SQLITE_[A-Z_]+/.exec(error.message)?.[0],
    stack: frames
      .slice(0, 5)
      .map((frame) => frame.trim())
      .join(" | "),
  };
}
