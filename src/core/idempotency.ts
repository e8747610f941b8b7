import { type SQL, sql } from "drizzle-orm";
import { guard } from "../db/guard.ts";
import { receipts } from "../db/schema/index.ts";
import { insertFrom, theRow } from "../db/statements.ts";
import { describeError, log } from "../log.ts";
import type { CallerContext, Context, Idempotency } from "./context.ts";
import { UsherError } from "./errors.ts";
import { type Access, perform } from "./identity/access.ts";
import { permissions } from "./permissions.ts";
import { sha256 } from "./secrets.ts";
import { day, second } from "./time.ts";
import type { Step } from "./transact.ts";

export interface Change<Record> {
  steps: Step[];

  /** What the change made, as JSON read after the steps. */
  record: SQL<Record | null>;

  /** The part of the answer that is never stored in the clear. */
  secret: string;
}

interface Outcome<Record> {
  record: Record;
  secret: string;
}

interface Receipt<Record> {
  fingerprint: string;
  record: Record;
  sealedSecret: string;
  expiresAt: number;
}

class AlreadyCommitted extends Error {}

const lifetime = day;

/**
 * Makes the change, or gives the outcome of the request that made it with the same idempotency
 * key. The receipt commits with the change, so a key is either unused or finished: there is no
 * state in between for a crash to leave behind.
 */
export async function once<Record>(
  context: CallerContext,
  access: Access,
  prepare: () => Promise<Change<Record>>,
): Promise<Outcome<Record>> {
  const { idempotency } = context;

  if (!idempotency) {
    const { steps, record, secret } = await prepare();
    const { made } = await perform(context, access, steps, { made: theRow({ record }) });

    return { record: made.record as Record, secret };
  }

  const organizationId = access in permissions ? context.caller.organizationId : sql<null>`null`;

  idempotency.scopeHash ??= await scopeOf(context, access, organizationId, idempotency);
  const { scopeHash } = idempotency;

  const cached = await readCache<Record>(context, scopeHash);
  if (cached) return replay(context, idempotency, cached);

  const { steps, record, secret } = await prepare();
  const thisReceipt = sql`from ${receipts} where ${receipts.scopeHash} = ${scopeHash}`;

  const reads = {
    receipt: theRow(
      {
        fingerprint: receipts.fingerprint,
        record: sql<Record>`json(${receipts.record})`,
        sealedSecret: receipts.sealedSecret,
        expiresAt: receipts.expiresAt,
      },
      thisReceipt,
    ),
  };

  const values = {
    scopeHash,
    organizationId,
    fingerprint: idempotency.fingerprint,
    record,
    sealedSecret: await context.keyring.seal(secret),
    expiresAt: context.now + lifetime,
  };

  try {
    const { receipt } = await perform(
      context,
      access,
      [
        sql`delete ${thisReceipt} and ${receipts.expiresAt} <= ${context.now}`,
        guard({
          holds: sql`not exists (select 1 ${thisReceipt})`,
          refusal: () => new AlreadyCommitted(),
        }),
        ...steps,
        insertFrom(receipts, values, sql``),
      ],
      reads,
    );

    context.defer(writeCache(context, scopeHash, receipt));

    return { record: receipt.record, secret };
  } catch (error) {
    if (!(error instanceof AlreadyCommitted)) throw error;

    const { receipt } = await perform(context, access, [], reads);

    return replay(context, idempotency, receipt);
  }
}

/** Admits the caller too, so that nothing stored is served to a credential that has since died. */
async function scopeOf(
  context: CallerContext,
  access: Access,
  organizationId: SQL,
  { route, key }: Idempotency,
): Promise<string> {
  const { userId, keyId } = context.caller;
  const { who } = await perform(context, access, [], {
    who: theRow({ userId, keyId, organizationId }),
  });

  return sha256(JSON.stringify([who.userId, who.keyId, who.organizationId, route, key]));
}

async function replay<Record>(
  context: Context,
  idempotency: Idempotency,
  receipt: Receipt<Record>,
): Promise<Outcome<Record>> {
  if (receipt.fingerprint !== idempotency.fingerprint)
    throw new UsherError("idempotency_key_reused");

  idempotency.onReplay();

  return { record: receipt.record, secret: await context.keyring.open(receipt.sealedSecret) };
}

async function readCache<Record>(
  context: Context,
  scopeHash: string,
): Promise<Receipt<Record> | undefined> {
  try {
    const sealed = await context.kv.get(`receipt:${scopeHash}`);
    if (!sealed) return undefined;

    const receipt: Receipt<Record> = JSON.parse(await context.keyring.open(sealed));

    return receipt.expiresAt > context.now ? receipt : undefined;
  } catch (error) {
    log("warn", "kv_read_failed", { request_id: context.requestId, ...describeError(error) });
    return undefined;
  }
}

async function writeCache(
  context: Context,
  scopeHash: string,
  receipt: Receipt<unknown>,
): Promise<void> {
  try {
    const sealed = await context.keyring.seal(JSON.stringify(receipt));
    await context.kv.put(`receipt:${scopeHash}`, sealed, { expirationTtl: lifetime / second });
  } catch (error) {
    log("warn", "kv_write_failed", { request_id: context.requestId, ...describeError(error) });
  }
}
