/**
 * Keeps the Worker's log out of the welcome. Until `open`, routine lines are dropped and the others
 * wait. The sweep's routine line is never printed, or it would scroll the welcome away by itself.
 */
export function heldLog(): { write(line: string): void; open(): void } {
  let held: string[] | undefined = [];

  return {
    write(line) {
      if (line.includes('"event":"swept"')) return;

      if (!held) console.log(line);
      else if (!line.includes('"level":"info"')) held.push(line);
    },

    open() {
      for (const line of held ?? []) console.log(line);

      held = undefined;
    },
  };
}
