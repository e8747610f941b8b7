import { WorkerEntrypoint } from "cloudflare:workers";

// For each queue delivery, vitest-pool-workers 0.23 wraps its entrypoint's prototype in one more
// Proxy. A lookup costs the square of their number, which after some thousands is most of a run.

const wrapped = new WeakSet();

function construct(RealProxy, [target, handler]) {
  if (wrapped.has(target)) return target;

  const proxy = new RealProxy(target, handler);

  if (Object.getPrototypeOf(target) === WorkerEntrypoint.prototype) wrapped.add(proxy);

  return proxy;
}

globalThis.Proxy = new Proxy(Proxy, { construct });
