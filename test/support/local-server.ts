import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const fromSource = [process.execPath, join(import.meta.dirname, "../../src/cli/main.ts"), "dev"];

/**
 * Runs what `npm start` runs, on a free loopback port unless `env.PORT` names one, and away from
 * the checkout's `.dev.vars`. A `stateDir` that is given outlives the server, for restarts, and
 * `demoKey` is there on its first start only. Rejects with the output if the server does not start.
 */
export async function startLocalServer({ env = {}, stateDir, cwd, command = fromSource } = {}) {
  const scratch = mkdtempSync(join(tmpdir(), "usher-"));

  // Its own process group, so that one signal reaches workerd too, and nothing else.
  const child = spawn(command[0], command.slice(1), {
    cwd: cwd ?? scratch,
    env: {
      ...process.env,
      DNS_RESOLVER_URL: "http://127.0.0.1:9/unused",
      PORT: "0",
      STATE_DIR: stateDir ?? join(scratch, "state"),
      ...env,
    },
    stdio: ["ignore", "pipe", "pipe"],
    detached: true,
  });

  function signalGroup(signal) {
    try {
      process.kill(-child.pid, signal);
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  }

  const killGroup = () => signalGroup("SIGKILL");
  process.once("exit", killGroup);

  const closed = once(child, "close").then(([status]) => {
    process.off("exit", killGroup);
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });

    return status;
  });

  let output = "";

  const url = await new Promise((resolve, reject) => {
    const deadline = setTimeout(killGroup, 240_000).unref();
    let ready = null;

    function collect(text) {
      output += text;
      ready ??= /Usher is ready at (\S+)\n/.exec(output)?.[1];
      if (!ready) return;

      clearTimeout(deadline);
      resolve(ready);
    }

    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding("utf8").on("data", collect);

    closed.then((status) => reject(new Error(`Usher exited with ${status}.\n${output}`)), reject);
  });

  return {
    url,
    appKey: /usk_\w+/.exec(output)?.[0],
    demoKey: /ffy_\w+/.exec(output)?.[0],

    /** Everything printed so far, the Worker's log lines included. */
    get output() {
      return output;
    },

    /** Signals the command alone, and gives its exit status once its children have ended too. */
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return closed;
    },

    /** A crash: every process ends at once. */
    kill() {
      killGroup();
      return closed;
    },
  };
}
