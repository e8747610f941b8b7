type Fields = Record<string, string | number | boolean | null | undefined>;

export type Level = "info" | "warn" | "error";

export type Log = (level: Level, event: string, fields?: Fields) => void;

/** A line that could not be written where it arose, on its way through a queue. */
export interface RelayedLine {
  line: Parameters<Log>;
}

/**
 * One JSON line. Fields are ids, counts and codes: never a URL, an address or a secret.
 * Code that can run during a request uses its context's `log`, which knows when to keep silent.
 */
export const log: Log = (level, event, fields = {}) => {
  console[level](JSON.stringify({ level, event, ...fields }));
};

/** A message can quote the value that caused it, so only its kind and its place are logged. */
export function describeError(error: unknown): Fields {
  if (!(error instanceof Error)) return { error: typeof error };

  const frames = error.stack?.replace(error.message, "").match(/^\s+at .+$/gm) ?? [];

  return {
    error: error.name,
    cause: "label" in error ? String(error.label) : undefined,
    error_code: /SQLITE_[A-Z_]+/.exec(error.message)?.[0],
    stack: frames
      .slice(0, 5)
      .map((frame) => frame.trim())
      .join(" | "),
  };
}
